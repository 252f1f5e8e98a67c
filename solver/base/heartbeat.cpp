#include "solver/base/heartbeat.h"

#include <atomic>
#include <future>
#include <utility>

#include "solver/base/platform/threads.h"

namespace sgbem {
namespace {

/// Between updates from the task, the reported progress advances asymptotically by this fraction of the remaining work.
constexpr double max_idle_advance = 0.02;
constexpr double half_advance_reports = 30;  ///< reports without an update until half of the maximum idle advance

/// Makes a callback the one that `poll_progress` calls on this thread, for its lifetime.
class Polled {
 public:
  explicit Polled(ProgressCallback report) : report_(std::move(report)), outer_(std::exchange(innermost, this)) {}
  Polled(const Polled&) = delete;
  ~Polled() { innermost = outer_; }

  ProgressCallback callback() {
    return [this](double fraction) { send(fraction); };
  }
  /// Work that goes on after a cancellation only prepares the results so far, and must not be cancelled again.
  void repeat() {
    if (!has_thrown_) send(last_);
  }

  static inline thread_local Polled* innermost = nullptr;

 private:
  void send(double fraction) {
    has_thrown_ = true;
    report_(last_ = fraction);
    has_thrown_ = false;
  }

  ProgressCallback report_;
  Polled* outer_;
  double last_ = 0;
  bool has_thrown_ = false;
};

}  // namespace

void poll_progress() {
  if (Polled::innermost != nullptr) Polled::innermost->repeat();
}

void with_heartbeat(bool is_long, const ProgressCallback& report,
                    const std::function<void(const ProgressCallback&)>& work) {
  if (!is_long) return work(Polled(report).callback());
  std::atomic<double> done = 0;
  std::atomic<bool> stopped = false;
  std::exception_ptr stop;
  std::future<void> worker = std::async(std::launch::async, [&, threads = thread_count()] {
    set_thread_count(threads);
    Polled polled([&](double fraction) {
      if (stopped) std::rethrow_exception(stop);
      done = fraction;
    });
    work(polled.callback());
  });
  double shown = 0;
  double last_update = 0;  // the task's last update that exceeded the displayed progress
  for (double reports = 1; !stopped && worker.wait_for(report_interval) == std::future_status::timeout; ++reports) {
    if (const double fraction = done; fraction > shown) std::tie(last_update, reports) = std::pair(fraction, 0);
    shown = last_update + max_idle_advance * (1 - last_update) * reports / (reports + half_advance_reports);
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
