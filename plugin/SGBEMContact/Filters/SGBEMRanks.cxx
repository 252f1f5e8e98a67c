#include "SGBEMRanks.h"

#include <vtkAlgorithm.h>
#include <vtkCellData.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataSet.h>
#include <vtkFieldData.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkMultiProcessController.h>
#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>

#include <map>

#include "SGBEMArrays.h"

namespace sgbem::plugin {
namespace {

constexpr const char* GatheredArray = "GatheredFromRanks";  ///< the field array that marks a `GatherPieces` result

bool Distributes(vtkAlgorithm* filter) {
  if (filter->IsA("vtkRedistributeDataSetFilter") != 0 || filter->IsA("vtkDistributedDataFilter") != 0) return true;
  for (int port = 0; port < filter->GetNumberOfInputPorts(); ++port) {
    for (int i = 0; i < filter->GetNumberOfInputConnections(port); ++i) {
      if (Distributes(filter->GetInputAlgorithm(port, i))) return true;
    }
  }
  return false;
}

/// Marks a cell as a ghost if a lower rank has a cell with the same original id and bounds. Redistribution may copy a
/// cell on a partition boundary to several ranks without marking the copies.
void MarkDuplicates(const std::vector<vtkSmartPointer<vtkDataObject>>& pieces) {
  std::map<std::pair<double, std::array<double, 6>>, vtkDataObject*> owners;
  for (vtkDataObject* piece : pieces) {
    for (vtkDataSet* block : vtkCompositeDataSet::GetDataSets(piece)) {
      vtkDataArray* ids = block->GetCellData()->GetGlobalIds();
      if (ids == nullptr) ids = block->GetCellData()->GetArray("vtkOriginalCellIds");
      if (ids == nullptr || ids->GetNumberOfTuples() != block->GetNumberOfCells()) continue;
      vtkUnsignedCharArray* ghosts = block->AllocateCellGhostArray();
      for (vtkIdType c = 0; c < block->GetNumberOfCells(); ++c) {
        std::array<double, 6> bounds{};
        block->GetCellBounds(c, bounds.data());
        if (ghosts->GetValue(c) == 0 &&
            owners.try_emplace({ids->GetComponent(c, 0), bounds}, piece).first->second != piece) {
          ghosts->SetValue(c, vtkDataSetAttributes::DUPLICATECELL);
        }
      }
    }
  }
}

}  // namespace

bool HasDistributedInput(vtkAlgorithm* filter) {
  vtkMultiProcessController* controller = vtkMultiProcessController::GetGlobalController();
  return controller != nullptr && controller->GetNumberOfProcesses() > 1 && Distributes(filter);
}

vtkSmartPointer<vtkDataObject> GatherPieces(vtkDataObject* own) {
  // VTK cannot send every type of composite data set, so send the leaves as a flat list of blocks. Block 0 has no
  // cells, and carries the composite's own field data.
  vtkNew<vtkMultiBlockDataSet> flat;
  vtkNew<vtkPolyData> fields;
  if (own->GetFieldData() != nullptr) fields->GetFieldData()->ShallowCopy(own->GetFieldData());
  flat->SetBlock(0, fields);
  for (vtkDataSet* block : vtkCompositeDataSet::GetDataSets(own)) flat->SetBlock(flat->GetNumberOfBlocks(), block);
  std::vector<vtkSmartPointer<vtkDataObject>> pieces;
  vtkMultiProcessController::GetGlobalController()->AllGather(flat, pieces);
  MarkDuplicates(pieces);
  auto gathered = vtkSmartPointer<vtkMultiBlockDataSet>::New();
  for (vtkDataObject* piece : pieces) gathered->SetBlock(gathered->GetNumberOfBlocks(), piece);
  gathered->GetFieldData()->AddArray(ToVTK({GatheredArray, Array::Type::integer, 1, {1}}));
  return gathered;
}

std::vector<vtkDataObject*> PiecesOf(vtkDataObject* data) {
  auto* gathered = vtkMultiBlockDataSet::SafeDownCast(data);
  if (gathered == nullptr || gathered->GetFieldData() == nullptr ||
      gathered->GetFieldData()->HasArray(GatheredArray) == 0)
    return {data};
  std::vector<vtkDataObject*> pieces(gathered->GetNumberOfBlocks());
  for (unsigned int rank = 0; rank < pieces.size(); ++rank) pieces[rank] = gathered->GetBlock(rank);
  return pieces;
}

}  // namespace sgbem::plugin
