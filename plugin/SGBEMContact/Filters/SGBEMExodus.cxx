#include "SGBEMExodus.h"

#include <vtkDataArray.h>
#include <vtkDataObjectTree.h>
#include <vtkDataObjectTreeIterator.h>
#include <vtkDataSet.h>
#include <vtkInformation.h>
#include <vtkPointData.h>
#include <vtkSmartPointer.h>

#include "solver/base/range.h"
#include "solver/base/text.h"

namespace sgbem::plugin {
namespace {

/// The readers make up such names for what has none.
bool IsMadeUp(const std::string& name) {
  const std::string start = name.substr(0, name.find_last_not_of("0123456789") + 1);
  return start == "surface_" || start == "block_" || name.starts_with("Unnamed ");
}

}  // namespace

std::optional<ExodusBlocks> ExodusBlocks::Of(vtkDataObject* data, const std::string& tagArray) {
  auto* tree = vtkDataObjectTree::SafeDownCast(data);
  if (tree == nullptr || (tagArray != "object_id" && tagArray != "ObjectId")) return std::nullopt;
  ExodusBlocks found;
  found.Blocks = vtkCompositeDataSet::GetDataSets(data);
  for (vtkDataSet* block : found.Blocks) {
    vtkDataArray* ids = block->GetPointData()->GetGlobalIds();
    if ((ids == nullptr ? 0 : ids->GetNumberOfTuples()) != block->GetNumberOfPoints()) return std::nullopt;
  }
  // A name is that of a data set, or of the list of its partitions. The inner one comes later, and wins.
  const auto walker = vtk::TakeSmartPointer(tree->NewTreeIterator());
  walker->VisitOnlyLeavesOff();
  for (walker->InitTraversal(); walker->IsDoneWithTraversal() == 0; walker->GoToNextItem()) {
    const char* name =
        walker->HasCurrentMetaData() != 0 ? walker->GetCurrentMetaData()->Get(vtkCompositeDataSet::NAME()) : nullptr;
    if (name == nullptr) continue;
    for (vtkDataSet* block : vtkCompositeDataSet::GetDataSets(walker->GetCurrentDataObject()))
      found.Names[block] = tidy(name);
  }
  return found;
}

std::string ExodusBlocks::NameOf(vtkDataSet* block) const {
  const auto found = this->Names.find(block);
  return found == this->Names.end() || IsMadeUp(found->second) ? "" : found->second;
}

// The place counts too, since meshes from several files use the same numbers.
void ExodusBlocks::MergePoints(Drawing& drawing) const {
  std::map<std::pair<double, Vec2>, int> firsts;
  std::vector<int> same;
  for (vtkDataSet* block : this->Blocks) {
    for (vtkIdType p = 0; p < block->GetNumberOfPoints(); ++p) {
      const int point = count(same);
      const std::pair key(block->GetPointData()->GetGlobalIds()->GetComponent(p, 0), drawing.points[point]);
      same.push_back(std::isnan(norm(key.second)) ? point : firsts.try_emplace(key, point).first->second);
      if (drawing.corners[same.back()] == 0) drawing.corners[same.back()] = drawing.corners[point];
    }
  }
  for (auto* cells : {&drawing.lines, &drawing.surfaces}) {
    for (Drawing::Cell& cell : *cells) {
      for (int& point : cell.points) point = same[point];
    }
  }
}

}  // namespace sgbem::plugin
