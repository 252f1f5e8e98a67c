#pragma once

#include <chrono>
#include <functional>

namespace sgbem {

constexpr std::chrono::milliseconds report_interval(100);  ///< the time between two progress reports

/// A progress callback. It receives the completed fraction of the work, and may throw to cancel the work.
using ProgressCallback = std::function<void(double)>;

/// Runs `work` and calls `report` ten times a second, even if the progress updates from `work` are minutes apart.
///
/// If `is_long`, `work` runs on a new thread while the calling thread reports a slowly advancing fraction. An exception
/// from `report` is rethrown inside the next progress update of `work`. Otherwise `work` is called directly, which
/// avoids the page faults of a new thread.
void with_heartbeat(bool is_long, const ProgressCallback& report,
                    const std::function<void(const ProgressCallback&)>& work);

/// Repeats the last progress update of the `with_heartbeat` that runs on this thread, if any, and so may throw to
/// cancel the work. A long loop that has no progress to report calls it.
void poll_progress();

}  // namespace sgbem
