#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <fstream>

#include "solver/base/platform/cgroups.h"
#include "solver/base/platform/system.h"

namespace sgbem {
namespace {

/// Mocks /proc and /sys in a temporary directory, for a machine with 8,192,000 bytes available.
class Resources : public testing::Test {
 protected:
  Resources() { put("proc/meminfo", "MemTotal: 9000 kB\nMemAvailable: 8000 kB\n"); }
  ~Resources() override { std::filesystem::remove_all(root_); }

  void put(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories((root_ / name).parent_path());
    std::ofstream(root_ / name) << text;
  }

  double available() const { return available_memory(root_); }
  double cores() const { return cgroup_cores(root_); }

 private:
  std::filesystem::path root_ = testing::TempDir() + "sgbem_memory_" + std::to_string(getpid());
};

TEST_F(Resources, WithoutCgroupsUsesMemAvailable) { EXPECT_EQ(available(), 8192000); }

TEST_F(Resources, AncestorCgroupLimitApplies) {
  put("proc/self/cgroup", "0::/slurm/job_7/step_0\n");
  put("proc/self/mountinfo", "30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
  put("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n");
  put("sys/fs/cgroup/slurm/job_8/memory.max", "10\n");
  EXPECT_EQ(available(), 8192000);
  put("sys/fs/cgroup/slurm/job_7/memory.max", "5000\n");
  put("sys/fs/cgroup/slurm/job_7/memory.stat", "anon 1000\nfile 3000\n");
  EXPECT_EQ(available(), 4000);
  put("sys/fs/cgroup/slurm/job_7/memory.stat", "anon 1000\nfile 3000\nshmem 700\n");
  EXPECT_EQ(available(), 3300);
  put("sys/fs/cgroup/slurm/job_7/memory.high", "4500\n");
  EXPECT_EQ(available(), 2800);

  put("sys/fs/cgroup/slurm/job_7/step_0/cpu.max", "max 100000\n");
  EXPECT_EQ(cores(), HUGE_VAL);
  put("sys/fs/cgroup/slurm/cpu.max", "250000 100000\n");
  EXPECT_EQ(cores(), 2.5);
}

TEST_F(Resources, VersionOneHasAHierarchyForEachController) {
  put("proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7\n0::/\n");
  put("proc/self/mountinfo",
      "31 23 0:27 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
      "32 23 0:28 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n");
  put("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  put("sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "7000\n");
  put("sys/fs/cgroup/memory/slurm/job_7/memory.stat", "rss 10\ntotal_rss 500\n");
  EXPECT_EQ(available(), 6500);
  put("sys/fs/cgroup/memory/slurm/job_7/memory.stat", "total_rss 500\ntotal_shmem 300\n");
  EXPECT_EQ(available(), 6200);

  put("sys/fs/cgroup/cpu/other/cpu.cfs_period_us", "100000\n");
  put("sys/fs/cgroup/cpu/other/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(cores(), HUGE_VAL);
  put("sys/fs/cgroup/cpu/other/cpu.cfs_quota_us", "50000\n");
  EXPECT_EQ(cores(), 0.5);
}

TEST_F(Resources, AContainerMountsItsOwnGroup) {
  put("proc/self/cgroup", "4:memory:/docker/abc\n");
  put("proc/self/mountinfo", "32 23 0:28 /docker/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n");
  put("sys/fs/cgroup/memory/memory.limit_in_bytes", "3000\n");
  EXPECT_EQ(available(), 3000);
}

}  // namespace
}  // namespace sgbem
