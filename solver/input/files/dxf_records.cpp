#include "solver/input/files/dxf_records.h"

#include <array>
#include <cstdint>

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/input/files/bytes.h"

namespace sgbem::dxf {
namespace {

constexpr std::string_view binary_sentinel{"AutoCAD Binary DXF\r\n\x1A\0", 22};  ///< The first bytes of a binary file.
constexpr int comment_code = 999;                                                ///< The group code of a comment.
constexpr int max_group_code = 9999;      ///< The largest magnitude accepted for a group code.
constexpr double max_group_value = 1e30;  ///< A value of this magnitude or more indicates a damaged file.

enum class Type { text, real, byte, int16, int32, int64, chunk };

/// Returns the type in which a binary file stores the value of a group code.
Type type_of(int code) {
  struct Range {
    int first, last;
    Type type;
  };
  // The ranges of group codes whose values are not text.
  constexpr std::array<Range, 18> ranges{{{10, 59, Type::real},
                                          {60, 79, Type::int16},
                                          {90, 99, Type::int32},
                                          {110, 149, Type::real},
                                          {160, 169, Type::int64},
                                          {170, 179, Type::int16},
                                          {210, 239, Type::real},
                                          {270, 289, Type::int16},
                                          {290, 299, Type::byte},
                                          {310, 319, Type::chunk},
                                          {370, 389, Type::int16},
                                          {400, 409, Type::int16},
                                          {420, 429, Type::int32},
                                          {440, 459, Type::int32},
                                          {460, 469, Type::real},
                                          {1004, 1004, Type::chunk},
                                          {1010, 1059, Type::real},
                                          {1060, 1070, Type::int16}}};
  for (const Range& range : ranges) {
    if (code >= range.first && code <= range.last) return range.type;
  }
  return code == 1071 ? Type::int32 : Type::text;
}

std::optional<double> binary_number(const Group& group) {
  constexpr std::endian order = std::endian::little;  // the byte order of binary DXF files
  switch (type_of(group.code)) {
    case Type::real:
      return from_bytes<double>(group.value, order);
    case Type::int16:
      return from_bytes<std::int16_t>(group.value, order);
    case Type::int32:
      return from_bytes<std::int32_t>(group.value, order);
    default:
      return std::nullopt;
  }
}

/// Parses a number. A comma is a decimal separator: some programs use their locale's, and none groups thousands.
std::optional<double> text_number(std::string_view text) {
  if (const std::optional<double> number = plain_number(text)) return number;
  std::string with_point(text);
  std::replace(with_point.begin(), with_point.end(), ',', '.');
  return plain_number(with_point);
}

}  // namespace

double Group::number() const {
  const std::optional<double> found = line == 0 ? binary_number(*this) : text_number(value);
  if (found && std::abs(*found) < max_group_value) return *found;
  throw Error((line == 0 ? "A group " + std::to_string(code) + " holds no"
                         : "Line " + std::to_string(line) + " has " + in_quotes(value) + ", which is no") +
              " ordinary number. The file is damaged: export it again.");
}

double Record::number(int code, double missing) const {
  const auto found = std::ranges::find(groups, code, &Group::code);
  return found == groups.end() ? missing : found->number();
}

std::string_view Record::text(int code) const {
  const auto found = std::ranges::find(groups, code, &Group::code);
  return found == groups.end() ? std::string_view() : found->value;
}

bool Record::has_flag(int code, unsigned flag) const {
  return std::fmod(std::floor(std::abs(number(code)) / flag), 2) == 1;
}

bool RecordReader::is_binary(std::string_view bytes) { return bytes.starts_with(binary_sentinel); }

RecordReader::RecordReader(std::string_view bytes) : rest_(bytes), binary_(is_binary(bytes)) {
  if (bytes.starts_with("AC10")) throw Error("It is a DWG file. Save the drawing as DXF.");
  if (binary_) {
    rest_.remove_prefix(binary_sentinel.size());
    short_codes_ = rest_.size() > 1 && rest_[1] != 0;
  }
  do {
    lookahead_ = binary_ ? binary_group() : text_group();
  } while (lookahead_ && lookahead_->code != 0);
}

std::optional<Record> RecordReader::next() {
  if (!lookahead_) return std::nullopt;
  Record record{lower(std::string(lookahead_->value)), lookahead_->line};
  if (record.type == "eof") return std::nullopt;
  while ((lookahead_ = binary_ ? binary_group() : text_group()) && lookahead_->code != 0) {
    if (lookahead_->code < comment_code)
      record.groups.push_back(*lookahead_);  // higher group codes are other applications' data
  }
  return record;
}

std::optional<Group> RecordReader::text_group() {
  std::string_view code;
  while (code.empty()) {
    if (rest_.empty()) return std::nullopt;
    code = trimmed(take_line(rest_));
    ++line_;
  }
  const std::optional<double> number = plain_number(code);
  if (!number || *number != std::floor(*number) || std::abs(*number) > max_group_code) {
    throw Error("Line " + std::to_string(line_) + " has " + in_quotes(code) + " where a DXF file has a group code. " +
                (line_ == 1 ? "Save the drawing as DXF." : "The file is damaged: export it again."));
  }
  if (rest_.empty()) throw Error("It ends in the middle of a group. Copy or export it again.");
  return Group{static_cast<int>(*number), ++line_, trimmed(take_line(rest_))};
}

std::string_view RecordReader::take(size_t bytes) {
  if (bytes > rest_.size()) throw Error("It ends in the middle of a value. Copy or export it again.");
  const std::string_view taken = rest_.substr(0, bytes);
  rest_.remove_prefix(bytes);
  return taken;
}

std::optional<Group> RecordReader::binary_group() {
  if (rest_.empty()) return std::nullopt;
  constexpr int long_code = 255;  // the escape byte that announces a two-byte group code
  int code = short_codes_ ? static_cast<unsigned char>(take(1)[0]) : long_code;
  if (code == long_code) code = from_bytes<std::uint16_t>(take(2), std::endian::little);
  const Type type = type_of(code);
  if (type == Type::chunk) return Group{code, 0, take(static_cast<unsigned char>(take(1)[0]))};
  if (type != Type::text)
    return Group{code, 0, take(type == Type::byte ? 1 : (type == Type::int16 ? 2 : (type == Type::int32 ? 4 : 8)))};
  const std::string_view text = take(rest_.find('\0'));
  take(1);
  return Group{code, 0, text};
}

}  // namespace sgbem::dxf
