#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sgbem::dxf {

/// How a file's names are stored.
struct Encoding {
  bool unicode = false;   ///< as a byte-order mark or a version from 2007 on tells
  std::string code_page;  ///< the header's, such as ANSI_1252
};

/// Turns a file's names into UTF-8. Returns false if their code page had to be guessed, and 1252 was taken.
bool decode_names(std::vector<std::string>& names, const Encoding& encoding);

}  // namespace sgbem::dxf
