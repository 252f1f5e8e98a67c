#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// A DXF file is a list of groups, each a code and a value. A group with the code 0 starts a record: an entity, a
// table's entry, or the start or end of a section. The codes are those of Autodesk's DXF Reference.
namespace sgbem::dxf {

/// It refers to the file's bytes.
struct Group {
  int code = 0;
  int line = 0;  ///< of its value; 0 in a binary file
  std::string_view value;

  /// Throws unless it is a finite number.
  double number() const;
};

struct Record {
  std::string type;  ///< in small letters
  int line = 0;
  std::vector<Group> groups;

  // Of the first group with that code.
  double number(int code, double missing = 0) const;
  std::string_view text(int code) const;
  bool has_flag(int code, unsigned flag) const;
};

/// Reads the records of a text or a binary file, one after the other.
class RecordReader {
 public:
  explicit RecordReader(std::string_view bytes);

  /// Nothing at the end of the file.
  std::optional<Record> next();

  static bool is_binary(std::string_view bytes);

 private:
  std::optional<Group> text_group();
  std::optional<Group> binary_group();
  std::string_view take(size_t bytes);

  std::string_view rest_;
  bool binary_;
  bool short_codes_ = false;  ///< up to R12, a binary code takes one byte
  int line_ = 0;
  std::optional<Group> ahead_;
};

}  // namespace sgbem::dxf
