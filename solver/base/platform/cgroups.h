#pragma once

#include <filesystem>
#include <optional>
#include <string>

// The limits that Linux's control groups (cgroups) set, as in a container or a cluster job. `root` is the directory
// that contains proc and sys. Without those files, as on other systems, each limit is infinite.
namespace sgbem {

/// Returns the number that follows the word `key` in a file, or the file's first word as a number if `key` is empty.
std::optional<double> number_in_file(const std::filesystem::path& path, const std::string& key = "");

/// Returns the bytes that this process may still allocate before it is killed or throttled.
double cgroup_memory(const std::filesystem::path& root = "/");

/// Returns the processor time that this process may use per unit of elapsed time.
double cgroup_cores(const std::filesystem::path& root = "/");

}  // namespace sgbem
