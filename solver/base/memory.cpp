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

/// The number after the word `key` in a file, or its first word if the key is empty.
std::optional<double> number_in_file(const Path& path, const std::string& key = "") {
  std::ifstream file(path);
  std::string word;
  while (word != key && file >> word) {
  }
  return file >> word ? plain_number(word) : std::nullopt;
}

/// How one version of Linux's control groups names things.
struct GroupVersion {
  const char* file_system;
  const char* controller;  ///< in /proc/self/cgroup and among the mount's options; version 2 names none
  const char* limit_file;
  const char* usage_key;  ///< in memory.stat: what the kernel cannot take back, so not the file cache
};

constexpr GroupVersion version_1{"cgroup", "memory", "memory.limit_in_bytes", "total_rss"};
constexpr GroupVersion version_2{"cgroup2", "", "memory.max", "anon"};

bool lists(const std::string& commas, const std::string& item) {
  return ("," + commas + ",").find("," + item + ",") != std::string::npos;
}

/// This process's group, from the lines "number:controllers:path".
std::optional<Path> own_group(const Path& root, const GroupVersion& version) {
  std::ifstream file(root / "proc/self/cgroup");
  std::string number, controllers, path;
  while (std::getline(file, number, ':') && std::getline(file, controllers, ':') && std::getline(file, path)) {
    if (lists(controllers, version.controller)) return path;
  }
  return std::nullopt;
}

/// The least room in a group and in those above it, since a limit holds for all groups below it.
double room_along(Path folder, const Path& below, const GroupVersion& version) {
  const auto room = [&] {
    return number_in_file(folder / version.limit_file).value_or(infinity) -
           number_in_file(folder / "memory.stat", version.usage_key).value_or(0);
  };
  double least = room();
  for (const Path& name : below) {
    if (name == "..") break;  // the group is outside what is mounted
    folder /= name;
    least = std::min(least, room());
  }
  return least;
}

/// A line of mountinfo is "id parent device mounted-group mount-point ... - file-system source options". A container
/// mounts its own group, and not the top one.
double room_in_groups(const Path& root, const GroupVersion& version) {
  const std::optional<Path> group = own_group(root, version);
  double least = infinity;
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; group && std::getline(mounts, line);) {
    std::istringstream words(line);
    std::string word, mounted_group, mount_point, file_system, options;
    words >> word >> word >> word >> mounted_group >> mount_point;
    while (word != "-" && words >> word) {
    }
    words >> file_system >> word >> options;
    if (file_system != version.file_system || !(*version.controller == 0 || lists(options, version.controller)))
      continue;
    least = std::min(
        least, room_along(root / Path(mount_point).relative_path(), group->lexically_relative(mounted_group), version));
  }
  return least;
}

std::string gibibytes(double bytes) { return to_text(std::round(bytes / 0x1p30 * 100) / 100) + " GiB"; }

}  // namespace

double available_memory(const Path& root) {
  const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
  const double physical = page * static_cast<double>(sysconf(_SC_PHYS_PAGES));
  double bytes = std::min({1024 * number_in_file(root / "proc/meminfo", "MemAvailable:").value_or(physical / 1024),
                           room_in_groups(root, version_1), room_in_groups(root, version_2)});
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    const double used = page * number_in_file(root / "proc/self/statm").value_or(0);
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur) - used);
  }
  return std::max(bytes, 0.0);
}

void require_memory(double bytes, const std::string& what, const std::string& remedy) {
  constexpr double not_worth_asking = 0x1p25;  // reading the system's files would slow small models down
  if (bytes < not_worth_asking) return;
  const double available = available_memory();
  if (bytes > available) {
    throw Error(what + " would need about " + gibibytes(bytes) + " of memory, and " + gibibytes(available) +
                " are available. " + remedy);
  }
}

}  // namespace sgbem
