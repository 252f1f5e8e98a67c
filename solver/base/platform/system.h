#pragma once

#include <charconv>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

// What the solver needs from the operating system, and what not every C++ library has.
namespace sgbem {

/// Returns the bytes that this process can still allocate: the minimum that the machine's free memory, the cgroup
/// limits and the address-space limit allow. `root` is the directory that contains Linux's proc and sys.
double available_memory(const std::filesystem::path& root = "/");

/// Asks the system to back a block with huge pages, if it can. The block must start at such a page.
void request_huge_pages(void* start, size_t bytes);

/// Whether this process was made by fork() after the solver was loaded. It has then lost the threads of its parent.
bool is_forked();

/// Converts text from an encoding that iconv knows by this name. Returns nothing if the text or the name is invalid.
std::optional<std::string> as_utf8(std::string_view bytes, const std::string& encoding);

/// Reads the decimal number at the start of a text, as `std::from_chars` does, in any locale.
std::from_chars_result read_double(std::string_view text, double& value);

}  // namespace sgbem
