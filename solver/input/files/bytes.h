#pragma once

#include <bit>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>

// A file's bytes, and the text that they stand for.
namespace sgbem {

/// Throws if the file cannot be read or is larger than `largest_file`.
std::string read_bytes(const std::string& path);

/// Text in another encoding as UTF-8, or nothing if it is not in that encoding. The names are iconv's.
std::optional<std::string> as_utf8(std::string_view bytes, const std::string& encoding);

/// Takes off a byte-order mark, and turns UTF-16 and UTF-32 into UTF-8. Returns whether it found any of these.
bool unify_unicode(std::string& text);

/// Takes the next line off a text, whichever line ends it has.
std::string_view take_line(std::string_view& text);

/// Without the spaces and tabs around it.
std::string_view trimmed(std::string_view text);

/// The number that the first bytes stand for. There must be enough of them.
template <typename Number>
Number from_bytes(std::string_view bytes, std::endian order) {
  std::string own(bytes.substr(0, sizeof(Number)));
  if (order != std::endian::native) own.assign(own.rbegin(), own.rend());
  Number number{};
  std::memcpy(&number, own.data(), sizeof number);
  return number;
}

}  // namespace sgbem
