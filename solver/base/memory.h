#pragma once

#include <filesystem>
#include <string>

namespace sgbem {

/// The bytes that this process can still get: the least that the machine, its control groups and its own limit allow.
/// `root` is where /proc and /sys are found.
double available_memory(const std::filesystem::path& root = "/");

/// Throws if `bytes` do not fit. `what` is the subject of the message.
void require_memory(double bytes, const std::string& what, const std::string& remedy);

}  // namespace sgbem
