#pragma once

#include <functional>

namespace sgbem {

/// Gets the fraction of the work that is done, and throws to stop it.
using Reporter = std::function<void(double)>;

/// Does `work`, whose own reports may be minutes apart, so that `report` hears of it ten times a second.
///
/// If it `is_long`, the work runs on another thread, while this one reports a fraction that creeps on between the
/// work's own. What `report` throws is thrown again from the work's next report. Short work is simply called, since a
/// new thread has to touch fresh memory.
void with_heartbeat(bool is_long, const Reporter& report, const std::function<void(const Reporter&)>& work);

}  // namespace sgbem
