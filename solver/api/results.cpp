#include "solver/api/results.h"

#include "solver/api/output_arrays.h"
#include "solver/api/queries.h"

namespace sgbem {
namespace {

class PlaneResults final : public Results {
 public:
  explicit PlaneResults(Solution solution) : solution_(std::move(solution)) {
    history = std::make_shared<DataSet>(history_arrays(solution_.history()));
    summary = solution_.summary();
    failure = solution_.failure();
    warnings = solution_.warnings();
    estimated_error = solution_.estimated_error();
    errors = solution_.errors();
  }

  std::optional<std::array<DataSet, 2>> frame(double time, double cycle_period, double scale, bool text_tags) override {
    const std::optional<Frame> own = solution_.frame(time, cycle_period);
    if (!own) return std::nullopt;
    return frame_arrays(solution_, *own, scale, text_tags);
  }

  Table answer(const Table& query, double cycle_period) override {
    return sgbem::answer(solution_, query, cycle_period);
  }

 private:
  Solution solution_;
};

}  // namespace

std::unique_ptr<Results> plane_results(Solution solution) {
  return std::make_unique<PlaneResults>(std::move(solution));
}

}  // namespace sgbem
