#pragma once

#include <bit>
#include <cstring>
#include <filesystem>
#include <string>
#include <string_view>

// Reading files, converting text encodings, and decoding binary numbers.
namespace sgbem {

/// Returns the path of a name in UTF-8. On Windows, a plain string would be read in another encoding.
inline std::filesystem::path path_of(const std::string& name) { return std::u8string(name.begin(), name.end()); }

/// Returns a file's contents. Throws if the file cannot be read or is larger than `max_file_bytes`.
std::string read_bytes(const std::filesystem::path& path);

/// Removes a byte-order mark, and converts UTF-16 and UTF-32 to UTF-8. Returns whether it did either.
bool normalise_unicode(std::string& text);

/// Removes the first line from `text` and returns it without its terminator, which may be LF, CR LF or CR.
std::string_view take_line(std::string_view& text);

/// Returns the text without leading and trailing spaces and tabs.
std::string_view trimmed(std::string_view text);

/// Decodes a binary number from the start of `bytes`, which must hold at least sizeof(Number) bytes.
template <typename Number>
Number from_bytes(std::string_view bytes, std::endian order) {
  std::string own(bytes.substr(0, sizeof(Number)));
  if (order != std::endian::native) own.assign(own.rbegin(), own.rend());
  Number number{};
  std::memcpy(&number, own.data(), sizeof number);
  return number;
}

}  // namespace sgbem
