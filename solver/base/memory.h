#pragma once

#include <string>

namespace sgbem {

/// Throws if `bytes` exceeds the available memory. The message is "<what> would need about ... <remedy>".
void require_memory(double bytes, const std::string& what, const std::string& remedy);

}  // namespace sgbem
