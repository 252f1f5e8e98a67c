#include "solver/analysis/small_sliding/free_flight.h"

#include "solver/base/range.h"
#include "solver/contact/laws/status.h"

namespace sgbem {
namespace {

/// Returns the multiple of the jumps `rates` at which the first node closes. It is 0 unless they open all closed nodes.
double flight_length(const Eigen::SparseVector<double>& rates, const ContactValues& last) {
  const Eigen::Index m = last.gap.size();
  double length = infinity;
  for (Eigen::SparseVector<double>::InnerIterator rate(rates); rate; ++rate) {
    const Eigen::Index i = rate.index() % m;
    const double opening = rates.coeff(i);
    if (last.status[i] == Status::bonded || (last.force[i] != 0 && opening <= std::abs(rates.coeff(m + i)))) return 0;
    if (opening < 0) length = std::min(length, last.gap[i] / -opening);
  }
  return length < infinity ? length : 0;
}

}  // namespace

std::optional<ContactValues> with_free_flights(const FreeMotions& motions, const ContactOperator& contact,
                                               const ContactStep& step, const ContactValues& last) {
  const int m = contact.nodes();
  std::optional<ContactValues> values;
  for (int body = 0; body < count(motions.of_body); ++body) {
    Eigen::SparseVector<double> rates(Eigen::Index{2} * m);
    for (const int k : index_range(count(motions.of_body[body]), motions.first[body])) {
      if (std::abs(step.load[k]) > step.load_tolerance[k] + contact.motion_tolerance * step.load_size[k])
        rates += step.load[k] * contact.motions.col(k);
    }
    const double length = flight_length(rates, last);
    if (length <= 0) continue;
    if (!values) values = last;
    if (values->free_travel.size() == 0) values->free_travel = Vector::Zero(m);
    for (Eigen::SparseVector<double>::InnerIterator rate(rates); rate; ++rate) {
      const Eigen::Index i = rate.index() - m;
      if (i >= 0 && last.force[i] == 0) values->free_travel[i] = length * rate.value();
    }
  }
  return values;
}

}  // namespace sgbem
