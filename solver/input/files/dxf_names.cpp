#include "solver/input/files/dxf_file.h"

#include <charconv>

#include "solver/base/platform/system.h"
#include "solver/base/range.h"
#include "solver/base/text.h"
#include "solver/input/files/bytes.h"

namespace sgbem::dxf {
namespace {

/// The East Asian code pages, in the order in which the escape sequence M+ numbers them from 1.
constexpr std::array<const char*, 5> asian_code_pages{"CP932", "CP950", "CP949", "CP1361", "CP936"};

/// Returns iconv's name for a $DWGCODEPAGE value, or "none" if it is unknown.
std::string iconv_name(const std::string& code_page) {
  const std::string name = lower(code_page);
  for (const std::string prefix : {"ansi_", "dos"}) {
    if (name.starts_with(prefix)) return "CP" + name.substr(prefix.size());
  }
  const std::map<std::string, std::string> others{
      {"big5", "CP950"}, {"gb2312", "CP936"}, {"ksc5601", "CP949"}, {"johab", "CP1361"}, {"mac-roman", "MACINTOSH"}};
  if (others.contains(name)) return others.at(name);
  return name.starts_with("iso8859") ? name : "none";
}

/// Decodes the escape sequences for characters outside the file's code page. Each is a backslash and then either a code
/// point, as in U+00E4, or M+ with the number of an East Asian code page and two bytes in hexadecimal.
std::string unescaped(std::string_view name) {
  std::string plain;
  while (!name.empty()) {
    const bool unicode = name.starts_with("\\U+") && name.size() >= 7;
    const bool asian = name.starts_with("\\M+") && name.size() >= 8 && name[3] >= '1' && name[3] <= '5';
    const size_t length = unicode ? 7 : 8;
    unsigned code = 0;
    std::optional<std::string> letter;
    if ((unicode || asian) &&
        std::from_chars(&name[length - 4], name.data() + length, code, 16).ptr == name.data() + length)
      letter = as_utf8(std::string{static_cast<char>(code >> 8U), static_cast<char>(code)},
                       unicode ? "UTF-16BE" : asian_code_pages[name[3] - '1']);
    plain += letter.value_or(std::string(1, name[0]));
    name.remove_prefix(letter ? length : 1);
  }
  return plain;
}

bool all_convert(const std::vector<std::string>& names, const std::string& converter) {
  return std::ranges::all_of(names, [&](const std::string& name) { return as_utf8(name, converter).has_value(); });
}

/// Returns whether a name, read as UTF-8, has a character of three or more bytes, as East Asian text would. Two bytes
/// of an East Asian code page can be mistaken for a two-byte European character.
bool has_three_byte_character(const std::string& name) {
  return std::any_of(name.begin(), name.end(), [](char byte) { return static_cast<unsigned char>(byte) >= 0xE0; });
}

}  // namespace

// Valid UTF-8 is preferred: many programs write it regardless of the header, and other text is rarely valid as UTF-8.
bool decode_names(std::vector<std::string>& names, const Encoding& encoding) {
  const std::string page = iconv_name(encoding.code_page);
  const bool fits_page = all_convert(names, page);
  const bool asian = fits_page && !encoding.unicode && contains(asian_code_pages, page) &&
                     std::ranges::none_of(names, has_three_byte_character);
  const bool is_utf8 = !asian && all_convert(names, "UTF-8");
  for (std::string& name : names) {
    if (!is_utf8) name = as_utf8(name, fits_page ? page : "CP1252").value_or(as_utf8(name, "ISO-8859-1").value_or(""));
    name = tidy(unescaped(name));
  }
  return is_utf8 || fits_page;
}

}  // namespace sgbem::dxf
