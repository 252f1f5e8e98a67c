#include "solver/input/files/gmsh_cursor.h"

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/input/files/bytes.h"

namespace sgbem::gmsh {
namespace {

constexpr std::string_view spaces = " \t\r\n";  ///< the characters that separate values in a text file
/// Maximum magnitude of an integer in a text file. It is below 2^53, so a double holds it exactly.
constexpr double max_exact_integer = 9e15;

void skip_spaces(std::string_view& text) { text.remove_prefix(std::min(text.find_first_not_of(spaces), text.size())); }

}  // namespace

void Cursor::fail(const std::string& what) const {
  const std::string_view read = bytes_.substr(0, bytes_.size() - rest_.size());
  const auto lines = std::max(std::count(read.begin(), read.end(), '\n'), std::count(read.begin(), read.end(), '\r'));
  throw Error((size_bytes_ > 0 ? "At byte " + std::to_string(read.size()) : "In line " + std::to_string(lines + 1)) +
              (section_.empty() ? "" : ", in the section " + in_quotes("$" + section_)) + ", " + what +
              ". The file is damaged: save it again from Gmsh.");
}

std::string_view Cursor::open_section() {
  section_.clear();
  while (!rest_.empty() && section_.empty()) {
    const std::string_view next = line();
    if (next.starts_with('$')) section_ = next.substr(1);
  }
  return section_;
}

void Cursor::close_section(bool was_read) {
  binary_ = false;
  const std::string end = "$End" + section_;
  if (was_read) skip_spaces(rest_);
  const size_t found = rest_.find(end);
  if (found == std::string_view::npos) fail("the file ends early");
  if (was_read && found > 0) fail("there are more values than its counts say");
  rest_.remove_prefix(found + end.size());
}

std::string_view Cursor::line() { return trimmed(take_line(rest_)); }

void Cursor::read_byte_order(int size_bytes) {
  size_bytes_ = size_bytes;
  const std::string_view one = take(4);
  order_ = one[0] == 1 ? std::endian::little : std::endian::big;
  if (from_bytes<std::int32_t>(one, order_) != 1 || (size_bytes != 4 && size_bytes != 8))
    fail("the binary format is not Gmsh's");
}

std::string_view Cursor::take(size_t bytes) {
  if (bytes > rest_.size()) fail("the file ends early");
  const std::string_view taken = rest_.substr(0, bytes);
  rest_.remove_prefix(bytes);
  return taken;
}

double Cursor::read_text_number() {
  skip_spaces(rest_);
  const std::string_view text = take(std::max<size_t>(1, std::min(rest_.find_first_of(spaces), rest_.size())));
  const std::optional<double> number = plain_number(text);
  if (!number) fail(in_quotes(text) + " stands where a number belongs");
  return *number;
}

double Cursor::real() { return binary_ ? from_bytes<double>(take(8), order_) : read_text_number(); }

std::int64_t Cursor::integer() {
  if (binary_) return from_bytes<std::int32_t>(take(4), order_);
  const double number = read_text_number();
  if (number != std::floor(number) || std::abs(number) > max_exact_integer)
    fail(to_text(number) + " stands where a whole number belongs");
  return static_cast<std::int64_t>(number);
}

std::int64_t Cursor::size() {
  return binary_ && size_bytes_ == 8 ? from_bytes<std::int64_t>(take(8), order_) : integer();
}

int Cursor::checked_count(std::int64_t number) const {
  if (number < 0 || static_cast<size_t>(number) > rest_.size() / 2)
    fail("the count " + std::to_string(number) + " is more than the file holds");
  return static_cast<int>(number);
}

}  // namespace sgbem::gmsh
