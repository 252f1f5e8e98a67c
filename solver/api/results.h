#pragma once

#include <memory>

#include "solver/filter.h"

namespace sgbem {

/// The solution of a plane or a solid model, as SGBEMContact shows it.
struct Results {
  virtual ~Results() = default;

  /// Returns the ports Boundary and Contact, or nothing after the last solved step of a failed run.
  virtual std::optional<std::array<DataSet, 2>> frame(double time, double cycle_period, double scale,
                                                      bool text_tags) = 0;

  /// Returns the cells that answer the property Query. Throws if it is invalid.
  virtual Table answer(const Table& query, double cycle_period) = 0;

  std::shared_ptr<const DataSet> history;
  std::string summary;
  std::string failure;  ///< why the run ended early, if it did
  std::vector<std::string> warnings;
  double estimated_error = 0;
  std::map<std::string, double> errors;
};

std::unique_ptr<Results> plane_results(Solution solution);

}  // namespace sgbem
