#include "solver/base/memory.h"

#include <sys/resource.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "solver/base/error.h"
#include "solver/base/text.h"

namespace sgbem {
namespace {

using Path = std::filesystem::path;

/// Returns the number that follows the word `key` in a file, or the file's first word as a number if `key` is empty.
std::optional<double> number_in_file(const Path& path, const std::string& key = "") {
  std::ifstream file(path);
  std::string word;
  while (word != key && file >> word) {
  }
  return file >> word ? plain_number(word) : std::nullopt;
}

/// The names of the files and keys in one version of Linux control groups (cgroups).
struct CgroupVersion {
  const char* file_system;
  const char* controller;  ///< name in /proc/self/cgroup and in the mount options; empty in version 2
  const char* limit_file;
  const char* usage_key;  ///< key in memory.stat for unreclaimable memory, which excludes the file cache
};

constexpr CgroupVersion version_1{"cgroup", "memory", "memory.limit_in_bytes", "total_rss"};  ///< cgroups v1
constexpr CgroupVersion version_2{"cgroup2", "", "memory.max", "anon"};                       ///< cgroups v2

bool list_contains(const std::string& commas, const std::string& item) {
  return ("," + commas + ",").find("," + item + ",") != std::string::npos;
}

/// Returns the cgroup path of this process. Each line of /proc/self/cgroup is "number:controllers:path".
std::optional<Path> own_cgroup(const Path& root, const CgroupVersion& version) {
  std::ifstream file(root / "proc/self/cgroup");
  std::string number, controllers, path;
  while (std::getline(file, number, ':') && std::getline(file, controllers, ':') && std::getline(file, path)) {
    if (list_contains(controllers, version.controller)) return path;
  }
  return std::nullopt;
}

/// Returns the minimum of limit - usage over the cgroups from `folder` to `folder / below`. Limits are inherited.
double min_headroom(Path folder, const Path& below, const CgroupVersion& version) {
  const auto headroom = [&] {
    return number_in_file(folder / version.limit_file).value_or(infinity) -
           number_in_file(folder / "memory.stat", version.usage_key).value_or(0);
  };
  double minimum = headroom();
  for (const Path& name : below) {
    if (name == "..") break;  // the cgroup lies outside the mounted subtree
    folder /= name;
    minimum = std::min(minimum, headroom());
  }
  return minimum;
}

/// Returns the bytes that this process's cgroups still allow. A container mounts its own cgroup instead of the root, so
/// mountinfo is needed. Its lines are "id parent device mounted-group mount-point ... - file-system source options".
double cgroup_headroom(const Path& root, const CgroupVersion& version) {
  const std::optional<Path> group = own_cgroup(root, version);
  double minimum = infinity;
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; group && std::getline(mounts, line);) {
    std::istringstream words(line);
    std::string word, mounted_group, mount_point, file_system, options;
    words >> word >> word >> word >> mounted_group >> mount_point;
    while (word != "-" && words >> word) {
    }
    words >> file_system >> word >> options;
    if (file_system != version.file_system || !(*version.controller == 0 || list_contains(options, version.controller)))
      continue;
    minimum = std::min(minimum, min_headroom(root / Path(mount_point).relative_path(),
                                             group->lexically_relative(mounted_group), version));
  }
  return minimum;
}

std::string gibibytes(double bytes) { return to_text(std::round(bytes / 0x1p30 * 100) / 100) + " GiB"; }

}  // namespace

double available_memory(const Path& root) {
  const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
  const double physical = page * static_cast<double>(sysconf(_SC_PHYS_PAGES));
  double bytes = std::min({1024 * number_in_file(root / "proc/meminfo", "MemAvailable:").value_or(physical / 1024),
                           cgroup_headroom(root, version_1), cgroup_headroom(root, version_2)});
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    const double used = page * number_in_file(root / "proc/self/statm").value_or(0);
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur) - used);
  }
  return std::max(bytes, 0.0);
}

void require_memory(double bytes, const std::string& what, const std::string& remedy) {
  constexpr double min_checked_bytes = 0x1p25;  // reading /proc would slow small models down
  if (bytes < min_checked_bytes) return;
  const double available = available_memory();
  if (bytes > available) {
    throw Error(what + " would need about " + gibibytes(bytes) + " of memory, and " + gibibytes(available) +
                " are available. " + remedy);
  }
}

}  // namespace sgbem
