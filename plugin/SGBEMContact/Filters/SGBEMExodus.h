#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "solver/geometry/outline/drawing.h"

class vtkDataObject;
class vtkDataSet;

namespace sgbem::plugin {

/// An Exodus mesh as ParaView's readers give it: each element block and each side set is a data set with points of its
/// own, and only the points' global numbers tell which are the same.
class ExodusBlocks {
 public:
  /// Nothing for any other input.
  static std::optional<ExodusBlocks> Of(vtkDataObject* data, const std::string& tagArray);

  /// The name that the file gives a block or a side set, or an empty text.
  std::string NameOf(vtkDataSet* block) const;

  /// For a drawing that has the points of all blocks in their order.
  void MergePoints(Drawing& drawing) const;

 private:
  std::vector<vtkDataSet*> Blocks;
  std::map<vtkDataSet*, std::string> Names;
};

}  // namespace sgbem::plugin
