#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// A DXF file is a list of groups, each a code and a value. A group with the code 0 starts a record: an entity, a
// table's entry, or the start or end of a section. The codes are those of Autodesk's DXF Reference.
namespace sgbem::dxf {

/// A group code and its value. The value is a view into the file's bytes, which must outlive it.
struct Group {
  int code = 0;
  int line = 0;  ///< the line number of the value; 0 in a binary file
  std::string_view value;

  /// Returns the value as a number. Throws unless it is one, of magnitude below 1e30.
  double number() const;
};

struct Record {
  std::string type;  ///< in lower case
  int line = 0;
  std::vector<Group> groups;

  // Each accessor reads the first group with the given code. If there is none, it returns `missing`, "" or false.
  double number(int code, double missing = 0) const;
  std::string_view text(int code) const;
  bool has_flag(int code, unsigned flag) const;
};

/// Reads the records of a text or binary DXF file sequentially.
class RecordReader {
 public:
  explicit RecordReader(std::string_view bytes);

  /// Returns the next record, or nothing at the end of the file.
  std::optional<Record> next();

  static bool is_binary(std::string_view bytes);

 private:
  std::optional<Group> text_group();
  std::optional<Group> binary_group();
  std::string_view take(size_t bytes);

  std::string_view rest_;
  bool binary_;
  bool short_codes_ = false;  ///< whether a binary group code takes one byte, as it does up to release 12
  int line_ = 0;
  std::optional<Group> lookahead_;
};

}  // namespace sgbem::dxf
