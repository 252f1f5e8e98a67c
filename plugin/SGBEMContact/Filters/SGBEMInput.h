#pragma once

#include <string>
#include <vector>

#include "SGBEMProperties.h"
#include "solver/geometry/outline/drawing.h"

class vtkDataObject;
class vtkFieldData;

namespace sgbem::plugin {

/// A data set or a composite of them, in the solver's terms.
struct Input {
  Drawing Cells;
  std::string TagArray;  ///< the names that were used; empty if there was no such array
  std::string BodyArray;
  bool TextTags = false;
  std::vector<std::string> Warnings;

  bool operator==(const Input&) const = default;
};

/// Marks the edges that two surfaces shared, on an outline that was refined from surface cells.
constexpr const char* SharedArray = "Shared";

/// Marks points as corners (1) or as smooth (-1).
constexpr const char* CornerArray = "Corner";

/// The further tags of each cell, a line each.
constexpr const char* OtherTagsArray = "OtherTags";

/// A field array of the plugin's readers. Each block that has it numbers its bodies by itself, so in a group they go on
/// from those of the blocks before.
constexpr const char* OwnNumbersArray = "OwnBodyNumbers";

constexpr std::string_view StoredPrefix = "SGBEM_";

/// Each format only adds properties to the last, so all earlier ones are read as they are.
constexpr int FormatVersion = 2;

/// Reads the cells, with the arrays that the properties TagArray and BodyArray name. Throws if one of them is missing
/// or unfit, or if the stored set-up is of a newer format.
Input ReadInput(vtkDataObject* data, const Properties& properties);

/// The field data of the input and of its blocks.
std::vector<vtkFieldData*> AllFieldData(vtkDataObject* data);

/// The stored set-up. It is empty if its format is not one that this version reads.
Properties ReadStoredSetup(vtkDataObject* data);

}  // namespace sgbem::plugin
