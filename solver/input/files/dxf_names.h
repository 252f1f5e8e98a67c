#pragma once

#include <string>
#include <vector>

namespace sgbem::dxf {

/// The text encoding that a DXF file declares for its names.
struct Encoding {
  bool unicode = false;   ///< whether a byte-order mark, or a version from 2007 on, implies Unicode
  std::string code_page;  ///< the header's $DWGCODEPAGE, such as ANSI_1252
};

/// Converts names to UTF-8 in place. Returns false if their encoding was unknown, and code page 1252 was assumed.
bool decode_names(std::vector<std::string>& names, const Encoding& encoding);

}  // namespace sgbem::dxf
