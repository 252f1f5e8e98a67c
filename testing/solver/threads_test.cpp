// Tests the thread-safety guarantees of solve.h.
#include <cblas.h>
#include <gtest/gtest.h>
#include <omp.h>

#include <future>

#include "solver/base/blas.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

TEST(Threads, SeparateSolversRunConcurrentlyAndRestoreTheThreadCount) {
  const double expected = sheared_block().solve().history()["FrictionDissipation"].back();
  const int before = openblas_get_num_threads();
  openblas_set_num_threads(2);
  std::vector<std::future<Solution>> runs(8);
  for (auto& run : runs) run = std::async(std::launch::async, [] { return sheared_block().solve(); });
  for (auto& run : runs) EXPECT_NEAR(run.get().history()["FrictionDissipation"].back() / expected, 1, 1e-9);
  EXPECT_EQ(openblas_get_num_threads(), 2);
  openblas_set_num_threads(before);
}

TEST(Threads, LimitingBlasLeavesTheThreadsOfTheLoops) {
  const int before = omp_get_max_threads();
  openblas_set_num_threads(2);
  omp_set_num_threads(3);
  {
    const BlasThreads serial(0);
    EXPECT_EQ(std::pair(openblas_get_num_threads(), omp_get_max_threads()), std::pair(1, 3));
  }
  EXPECT_EQ(std::pair(openblas_get_num_threads(), omp_get_max_threads()), std::pair(2, 3));
  openblas_set_num_threads(before);
  omp_set_num_threads(before);
}

TEST(Threads, ASpareThreadChangesNoAnswerAndStopsWithTheSolve) {
  Case model = sheared_block();
  model.setup.sliding = Sliding::large;
  model.setup.number_of_steps = 2;
  model.setup.error_tolerance = 0.05;
  const int before = omp_get_max_threads();
  omp_set_num_threads(1);
  const Solution serial = model.solve();
  omp_set_num_threads(2);
  const Solution parallel = model.solve();
  EXPECT_NEAR(parallel.estimated_error() / serial.estimated_error(), 1, 1e-6);
  EXPECT_EQ(parallel.model().mesh.elements.size(), serial.model().mesh.elements.size());

  Solver solver;
  int cycle = 0;
  solver.on_round = [&](int number, int) { cycle = number; };
  const Solution stopped = solver.solve(model.drawing, model.setup, [&](double) { return cycle < 2; });
  EXPECT_NE(stopped.failure().find("stopped"), std::string::npos);
  omp_set_num_threads(before);
}

TEST(Threads, OneSolutionServesFramesToSeveralThreads) {
  const Solution solution = sheared_block().solve();
  const auto swt = [&](int k) { return solution.frame(1 - 0.05 * (k % 13), 0.1 * (k % 5)).value().contact[2].swt; };
  std::vector<double> expected(60);
  for (int k = 0; k < count(expected); ++k) expected[k] = swt(k);
  std::vector<std::future<double>> runs(expected.size());
  for (int k = 0; k < count(runs); ++k) runs[k] = std::async(std::launch::async, swt, k);
  for (int k = 0; k < count(runs); ++k) EXPECT_NEAR(runs[k].get(), expected[k], 1e-15);
}

}  // namespace
}  // namespace sgbem::test
