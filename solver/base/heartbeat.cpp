#include "solver/base/heartbeat.h"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <future>

namespace sgbem {
namespace {

constexpr std::chrono::milliseconds beat(100);

/// Without news, the fraction creeps toward this much more of what is left. It is halfway there after so many beats.
constexpr double creep = 0.02;
constexpr double half_beats = 30;

}  // namespace

void with_heartbeat(bool is_long, const Reporter& report, const std::function<void(const Reporter&)>& work) {
  if (!is_long) return work(report);
  std::atomic<double> done = 0;
  std::atomic<bool> stopped = false;
  std::exception_ptr stop;
  std::future<void> worker = std::async(std::launch::async, [&, threads = omp_get_max_threads()] {
    omp_set_num_threads(threads);
    work([&](double fraction) {
      if (stopped) std::rethrow_exception(stop);
      done = fraction;
    });
  });
  double shown = 0;
  double news = 0;  // the last fraction that overtook the one shown
  for (double beats = 1; !stopped && worker.wait_for(beat) == std::future_status::timeout; ++beats) {
    if (const double fraction = done; fraction > shown) std::tie(news, beats) = std::pair(fraction, 0);
    shown = news + creep * (1 - news) * beats / (beats + half_beats);
    try {
      report(shown);
    } catch (...) {
      stop = std::current_exception();
      stopped = true;
    }
  }
  worker.get();
}

}  // namespace sgbem
