#pragma once

#include "solver/model/labels.h"
#include "solver/model/model.h"

namespace sgbem {

/// Reads the table YieldStrengths, and returns the strength of each body, or 0 if it has none.
std::vector<double> read_yield_strengths(const Labels& labels, const std::vector<Material>& materials,
                                         const Setup& setup);

/// Adds the safety factor of a body to the watches, unless its strength is 0.
void watch_body(std::vector<Watch>& watches, int body, int number, double strength);

/// Reads the table WatchedTags, and adds the two watches of each tag. `is_elastic` says whether a tag has any stress.
void read_watched_tags(const Setup& setup, const std::vector<std::string>& tags,
                       const std::function<bool(int tag)>& is_elastic, std::vector<Watch>& watches);

/// Returns the warning that a body yields. `peak` describes its highest stress, whose value is `stress`.
std::string yield_warning(const std::string& body, double strength, double stress, const std::string& peak);

}  // namespace sgbem
