#include "solvers/machine.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "core/collective.hpp"
#include "kernels/device.hpp"
#include "test/support/files.hpp"

namespace bowshock::test {
namespace {

double allowance_with(const std::vector<std::pair<std::string, std::string>>& files) {
  const ScratchDirectory root(MPI_COMM_SELF);
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories((root / name).parent_path());
    write_file(root / name, text);
  }
  return control_group_allowance(root.path());
}

TEST(ControlGroups, LimitAJobFromAnyGroupAboveIt) {
  EXPECT_EQ(allowance_with({{"proc/self/cgroup", "0::/slurm/job_7/step_0\n"},
                            {"sys/fs/cgroup/slurm/memory.max", "9000\n"},
                            {"sys/fs/cgroup/slurm/job_7/memory.max", "5000\n"},
                            {"sys/fs/cgroup/slurm/job_7/memory.stat", "anon 1200\nfile 3000\n"},
                            {"sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n"}}),
            3800.0);
  EXPECT_EQ(allowance_with({{"proc/self/cgroup", "5:cpu,cpuacct:/\n4:memory:/job_7\n0::/\n"},
                            {"sys/fs/cgroup/memory/job_7/memory.limit_in_bytes", "5000\n"},
                            {"sys/fs/cgroup/memory/job_7/memory.stat", "rss 1\ntotal_rss 700\n"}}),
            4300.0);
  EXPECT_EQ(allowance_with({{"proc/self/cgroup", "0::/\n"}}), HUGE_VAL);
}

// Each takes the place of the last, which was not left clean.
TEST(LargeArrays, StartAsZerosToTheirEnds) {
  for (const std::size_t size : {1200007, 1100003, 1000001, 600011}) {
    const Field field("bowshock::test", size);
    EXPECT_EQ(to_host(field), std::vector<double>(size));
    fill(field, 1.0);
  }
}

TEST(ParallelNode, CountsTheRanksThatShareAGpu) {
  const int size = node_ranks(MPI_COMM_WORLD).size;
  EXPECT_EQ(node_ranks(MPI_COMM_WORLD, "one for all").alike, size);
  EXPECT_EQ(node_ranks(MPI_COMM_WORLD, std::to_string(rank_of(MPI_COMM_WORLD))).alike, 1);
}

}  // namespace
}  // namespace bowshock::test
