#pragma once

#include "solver/driver/adapt/adaptive_loop.h"
#include "solver/driver/watch_results.h"

namespace sgbem {

/// Returns the text of the property Summary.
std::string summary_of(const AcceptedRun& accepted, const WatchResults& watched, double seconds);

// The parts of the summary that plane and solid models share.

/// `peak` describes the watch's highest stress, whose value is `stress`.
std::string watch_line(const Watch& watch, double stress, const std::string& peak,
                       const std::map<std::string, double>& errors);

std::string preload_lines(const std::vector<Preload>& preloads, const std::vector<Condition>& conditions,
                          const std::vector<std::string>& tags, double end);

/// Each of `points` is a position and a cause.
std::string singular_lines(const std::vector<std::string>& points);

}  // namespace sgbem
