#include "solver/input/files/bytes.h"

#include <array>
#include <filesystem>
#include <fstream>

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/base/platform/system.h"

namespace sgbem {

std::string read_bytes(const std::filesystem::path& path) {
  std::error_code fault;
  const auto size = std::filesystem::file_size(path, fault);
  if (fault) throw Error("It cannot be opened: " + fault.message() + ". Check its name.");
  if (size > max_file_bytes) {
    throw Error("It has " + std::to_string(size >> 20U) + " MiB, above the limit of " +
                std::to_string(max_file_bytes >> 20U) + " MiB. Save only the outlines of the parts.");
  }
  std::string bytes(size, '\0');
  if (!std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size)))
    throw Error("It cannot be read. Check that you may read it.");
  return bytes;
}

bool normalise_unicode(std::string& text) {
  using namespace std::string_view_literals;
  constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";  // the byte-order mark of UTF-8
  // The byte-order marks of UTF-32 and UTF-16. Longer marks come first, since a shorter one may be their prefix.
  constexpr std::array<std::pair<std::string_view, const char*>, 4> marks{{{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                                           {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                                           {"\xFF\xFE", "UTF-16LE"},
                                                                           {"\xFE\xFF", "UTF-16BE"}}};
  const char* encoding = nullptr;
  for (const auto& [mark, name] : marks) {
    if (encoding == nullptr && text.starts_with(mark)) encoding = name;
  }
  // DXF and Gmsh files start with ASCII, so UTF-16 without a byte-order mark shows as a zero in every second byte.
  if (encoding == nullptr && text.size() > 4 && (text[0] == 0) != (text[1] == 0) && (text[0] == 0) == (text[2] == 0))
    encoding = text[0] == 0 ? "UTF-16BE" : "UTF-16LE";
  if (encoding != nullptr) {
    std::optional<std::string> converted = as_utf8(text, encoding);
    if (!converted)
      throw Error(std::string("It starts like ") + encoding + " text, but does not go on so. Export it again.");
    text = std::move(*converted);
  }
  const bool marked = text.starts_with(utf8_mark);
  if (marked) text.erase(0, utf8_mark.size());
  return marked || encoding != nullptr;
}

std::string_view take_line(std::string_view& text) {
  size_t end = 0;
  while (end < text.size() && text[end] != '\n' && text[end] != '\r') ++end;
  const std::string_view line = text.substr(0, end);
  text.remove_prefix(end);
  // CR CR LF arises when a file is converted to Windows line endings twice.
  for (const std::string_view line_end : {"\r\r\n", "\r\n", "\n", "\r"}) {
    if (!text.starts_with(line_end)) continue;
    text.remove_prefix(line_end.size());
    break;
  }
  return line;
}

std::string_view trimmed(std::string_view text) {
  const size_t first = text.find_first_not_of(" \t");
  return first == std::string_view::npos ? std::string_view()
                                         : text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

}  // namespace sgbem
