#include "solver/base/platform/cgroups.h"

#include <fstream>
#include <sstream>

#include "solver/base/text.h"

namespace sgbem {
namespace {

using Path = std::filesystem::path;

bool list_contains(const std::string& commas, const std::string& item) {
  return ("," + commas + ",").find("," + item + ",") != std::string::npos;
}

/// Returns the cgroup path of this process. Each line of /proc/self/cgroup is "number:controllers:path".
std::optional<Path> own_cgroup(const Path& root, const std::string& controller) {
  std::ifstream file(root / "proc/self/cgroup");
  std::string number, controllers, path;
  while (std::getline(file, number, ':') && std::getline(file, controllers, ':') && std::getline(file, path)) {
    if (list_contains(controllers, controller)) return path;
  }
  return std::nullopt;
}

/// Returns the minimum of `limit` over the folders of this process's cgroup and of its ancestors, whose limits it
/// inherits. `controller` selects a hierarchy of cgroups v1, or is empty for the single hierarchy of v2.
///
/// A container mounts its own cgroup instead of the root, so mountinfo is needed. Its lines are "id parent device
/// mounted-group mount-point ... - file-system source options".
double tightest(const Path& root, const std::string& controller, double (*limit)(const Path& folder)) {
  const std::optional<Path> group = own_cgroup(root, controller);
  double minimum = infinity;
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; group && std::getline(mounts, line);) {
    std::istringstream words(line);
    std::string word, mounted_group, mount_point, file_system, options;
    words >> word >> word >> word >> mounted_group >> mount_point;
    while (word != "-" && words >> word) {
    }
    words >> file_system >> word >> options;
    if (controller.empty() ? file_system != "cgroup2" : file_system != "cgroup" || !list_contains(options, controller))
      continue;
    Path folder = root / Path(mount_point).relative_path();
    minimum = std::min(minimum, limit(folder));
    for (const Path& name : group->lexically_relative(mounted_group)) {
      if (name == "..") break;  // the cgroup lies outside the mounted subtree
      minimum = std::min(minimum, limit(folder /= name));
    }
  }
  return minimum;
}

double limit_in(const Path& file) {
  const double limit = number_in_file(file).value_or(-1);  // "max" or -1 where there is none
  return limit < 0 ? infinity : limit;
}

double usage(const Path& folder, const char* key) { return number_in_file(folder / "memory.stat", key).value_or(0); }

}  // namespace

std::optional<double> number_in_file(const Path& path, const std::string& key) {
  std::ifstream file(path);
  std::string word;
  while (word != key && file >> word) {
  }
  return file >> word ? plain_number(word) : std::nullopt;
}

// The file cache can be reclaimed, and so does not count as used. Shared memory and files in tmpfs cannot.
double cgroup_memory(const Path& root) {
  const auto version_1 = [](const Path& folder) {
    return limit_in(folder / "memory.limit_in_bytes") - usage(folder, "total_rss") - usage(folder, "total_shmem");
  };
  const auto version_2 = [](const Path& folder) {
    const double limit = std::min(limit_in(folder / "memory.max"), limit_in(folder / "memory.high"));
    return limit - usage(folder, "anon") - usage(folder, "shmem");
  };
  return std::min(tightest(root, "memory", version_1), tightest(root, "", version_2));
}

double cgroup_cores(const Path& root) {
  const auto version_1 = [](const Path& folder) {
    return limit_in(folder / "cpu.cfs_quota_us") / number_in_file(folder / "cpu.cfs_period_us").value_or(1);
  };
  const auto version_2 = [](const Path& folder) {
    std::string quota, period;
    std::ifstream(folder / "cpu.max") >> quota >> period;
    return plain_number(quota).value_or(infinity) / plain_number(period).value_or(1);
  };
  return std::min(tightest(root, "cpu", version_1), tightest(root, "", version_2));
}

}  // namespace sgbem
