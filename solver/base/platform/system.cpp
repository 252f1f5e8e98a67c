#include "solver/base/platform/system.h"

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#else
#include <iconv.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#endif
#ifdef __APPLE__
#include <xlocale.h>
#endif

#include <algorithm>
#include <clocale>
#include <cstdint>

#include "solver/base/platform/cgroups.h"

namespace sgbem {

#ifdef _WIN32

double available_memory(const std::filesystem::path& /*root*/) {
  MEMORYSTATUSEX status{sizeof(status)};
  GlobalMemoryStatusEx(&status);
  return static_cast<double>(std::min(status.ullAvailPhys, status.ullAvailPageFile));
}

bool is_forked() { return false; }

namespace {

/// Windows' number of an encoding, or 0 if it has none.
UINT code_page_of(const std::string& encoding) {
  if (encoding == "UTF-8") return CP_UTF8;
  if (encoding == "MACINTOSH") return 10000;
  const auto number_after = [&](size_t prefix) { return static_cast<UINT>(std::atoi(encoding.c_str() + prefix)); };
  if (encoding.starts_with("CP")) return number_after(2);
  const size_t part = encoding.find("8859");
  return part != std::string::npos && part + 5 < encoding.size() ? 28590 + number_after(part + 5) : 0;
}

/// Converts UTF-16 or UTF-32, with a name such as "UTF-32BE", to Windows' own UTF-16.
std::optional<std::wstring> from_unicode(std::string_view bytes, const std::string& encoding) {
  const size_t width = encoding.starts_with("UTF-16") ? 2 : 4;
  if (bytes.size() % width != 0) return std::nullopt;
  std::wstring wide;
  for (size_t first = 0; first < bytes.size(); first += width) {
    std::uint32_t code = 0;
    for (size_t k = 0; k < width; ++k)
      code = code << 8U | static_cast<unsigned char>(bytes[first + (encoding.ends_with("BE") ? k : width - 1 - k)]);
    if (code > 0x10FFFF) return std::nullopt;
    if (code > 0xFFFF) wide += static_cast<wchar_t>(0xD800 + ((code - 0x10000) >> 10U));  // a pair of surrogates
    wide += static_cast<wchar_t>(code > 0xFFFF ? 0xDC00 + (code & 0x3FFU) : code);
  }
  return wide;
}

std::optional<std::wstring> from_code_page(std::string_view bytes, UINT page) {
  if (page == 0 || IsValidCodePage(page) == 0) return std::nullopt;
  std::wstring wide(bytes.size(), 0);
  const int size = static_cast<int>(bytes.size());
  wide.resize(MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, bytes.data(), size, wide.data(), size));
  return wide.empty() == bytes.empty() ? std::optional(wide) : std::nullopt;
}

}  // namespace

std::optional<std::string> as_utf8(std::string_view bytes, const std::string& encoding) {
  const bool is_wide = encoding.starts_with("UTF-") && encoding != "UTF-8";
  const auto wide = is_wide ? from_unicode(bytes, encoding) : from_code_page(bytes, code_page_of(encoding));
  if (!wide) return std::nullopt;
  std::string text(3 * wide->size(), '\0');
  text.resize(WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, wide->data(), static_cast<int>(wide->size()),
                                  text.data(), static_cast<int>(text.size()), nullptr, nullptr));
  return text.empty() == wide->empty() ? std::optional(text) : std::nullopt;
}

#else

double available_memory(const std::filesystem::path& root) {
  const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
  const double physical = page * static_cast<double>(sysconf(_SC_PHYS_PAGES));
  double bytes = std::min(1024 * number_in_file(root / "proc/meminfo", "MemAvailable:").value_or(physical / 1024),
                          cgroup_memory(root));
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    const double used = page * number_in_file(root / "proc/self/statm").value_or(0);
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur) - used);
  }
  return std::max(bytes, 0.0);
}

namespace {
const pid_t loading_process = getpid();
}

bool is_forked() { return getpid() != loading_process; }

std::optional<std::string> as_utf8(std::string_view bytes, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* from = const_cast<char*>(bytes.data());
  char* to = text.data();
  size_t unread = bytes.size();
  size_t room = text.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv(converter, nullptr, nullptr, &to, &room);  // flushes a letter that awaits a possible combining accent
  iconv_close(converter);
  text.resize(text.size() - room);
  return unread == 0 ? std::optional(std::move(text)) : std::nullopt;
}

#endif

void request_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  madvise(start, bytes, MADV_HUGEPAGE);
#endif
}

std::from_chars_result read_double(std::string_view text, double& value) {
#ifdef __cpp_lib_to_chars
  return std::from_chars(text.data(), text.data() + text.size(), value);
#else  // LLVM's library, which macOS uses
  static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
  const std::string number(text.substr(0, text.starts_with('+') ? 0 : text.find_first_not_of("0123456789.eE+-")));
  char* end = nullptr;
  errno = 0;
  value = strtod_l(number.c_str(), &end, plain);
  if (end == number.c_str()) return {text.data(), std::errc::invalid_argument};
  return {text.data() + (end - number.c_str()), errno == ERANGE ? std::errc::result_out_of_range : std::errc{}};
#endif
}

}  // namespace sgbem
