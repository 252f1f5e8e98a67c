#pragma once

#include <filesystem>
#include <string>

namespace sgbem {

/// Returns the bytes that this process can still allocate: the minimum that the machine's free memory, the cgroup
/// limits and the address-space limit allow. `root` is the directory that contains proc and sys.
double available_memory(const std::filesystem::path& root = "/");

/// Throws if `bytes` exceeds the available memory. The message is "<what> would need about ... <remedy>".
void require_memory(double bytes, const std::string& what, const std::string& remedy);

}  // namespace sgbem
