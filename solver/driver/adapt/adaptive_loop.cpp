// Indicators steer the mesh until they predict that the tolerance is met. A comparison with coarser solutions then
// measures the error. If it is too large, the mesh is refined around the quantities that fail, and next everywhere.
#include "solver/driver/adapt/adaptive_loop.h"

#include <utility>

#include "solver/base/limits.h"
#include "solver/base/parallel.h"
#include "solver/base/text.h"
#include "solver/driver/adapt/partner_runs.h"
#include "solver/driver/adapt/work.h"
#include "solver/model/meshing/mesher.h"
#include "solver/post/accuracy/viscous_steps.h"

namespace sgbem {
namespace {

/// A refinement makes the elements so many times as fine as the tolerance is predicted to need. The margin leaves room
/// for the error of the steps, and makes another cycle unlikely.
constexpr double size_margin = 1.5;

/// What a mesh predicts is uncertain by this factor. The error is measured once the indicators predict at most so many
/// times the tolerance. A larger violation of small sliding is not due to the mesh, after the first cycle.
constexpr double max_prediction = 2;

/// The first mesh is so coarse that it may show an error of small sliding of up to this size where there is none.
constexpr double max_coarse_motion_error = 0.3;

/// One cycle divides an element into at most this many parts. Predictions from coarser meshes are unreliable.
constexpr double max_parts = 8;

/// Only the first cycles may make elements longer, so that the loop cannot oscillate.
constexpr int coarsening_cycles = 3;

/// A cycle gains if it lowers the error to this fraction. The loop ends after so many cycles in a row without a gain:
/// one that refines locally, one that refines everywhere, and one for the scatter of the measured error.
constexpr double gain_fraction = 0.8;
constexpr int max_stalls = 3;
/// Twice as many are allowed while a solve takes less than this fraction of the limits on work, about half a second.
/// On a small mesh, each cycle may only uncover the next cusp.
constexpr double cheap_work = 0.01;

void mix(size_t& key, size_t value) { key = key * 1'000'003 + value; }

/// Of all that a mesh is made for, but the loads.
size_t key_of(const Geometry& geometry, const Model& model) {
  size_t key = std::hash<double>()(model.setup.error_tolerance);
  for (const Mesh::Node& node : geometry.curves().nodes) {
    for (const double number : {node.place.x, node.place.y, node.corner ? 1.0 : 0.0})
      mix(key, std::hash<double>()(number));
  }
  for (const Mesh::Element& piece : geometry.curves().elements) {
    for (const int number : {piece.nodes[1], piece.body, piece.tag, piece.others}) mix(key, number);
  }
  for (const Material& material : model.materials) mix(key, std::hash<double>()(material.shear_modulus));
  for (const Mesh::Body& body : geometry.curves().bodies) mix(key, std::hash<double>()(body.thickness));
  for (const Pair& pair : model.pairs) mix(key, pair.tags[0] * geometry.curves().tags.size() + pair.tags[1]);
  mix(key, (model.setup.find_contacts ? 1 : 0) + (model.is_large_sliding() ? 2 : 0));
  return key;
}

/// Each step's work takes the forces at its end, so it exceeds the true work by the step's residual. That holds for a
/// solution that does not depend on the steps too, whose steps are therefore not compared.
void add_work_error(const History& history, std::map<std::string, double>& errors) {
  const std::vector<double>& residuals = history["EnergyResidual"];
  const double scale = std::max(std::ranges::max(history["ExternalWork"]), std::ranges::max(history["StoredEnergy"]));
  if (!(scale > 0)) return;
  const double error = std::abs(std::accumulate(residuals.begin(), residuals.end(), 0.0)) / scale;
  for (const char* name : {"ExternalWork", "EnergyResidual"}) errors[name] = std::max(errors[name], error);
}

/// Returns the node and the error of the worst exempt cusp on each tag of each body.
std::map<int, double> worst_cusps(const Quantities& quantities, const Comparison& comparison) {
  std::map<Geometry::Side, std::pair<double, int>> worst;
  for (const auto& [q, error] : comparison.exempt_cusps) {
    std::pair<double, int>& own = worst[std::get<Geometry::Side>(quantities.key_of(quantities.all[q]))];
    own = std::max(own, {error, quantities.all[q].peak->node});
  }
  std::map<int, double> errors;
  for (const auto& [side, cusp] : worst) errors[cusp.second] = cusp.first;
  return errors;
}

/// Returns the size limit that lowers an indicator's error to the tolerance. A short interval adds few elements, so it
/// may be refined further.
MeshPlan::Limit mark(const Indicator& indicator, double tolerance) {
  const double most = max_parts * std::clamp(indicator.size / indicator.interval.length(), 1.0, max_parts);
  const double parts = size_margin * std::pow(indicator.error / tolerance, 1 / indicator.order);
  return {indicator.interval, indicator.size / std::clamp(parts, 1 / std::sqrt(max_parts), most)};
}

/// Counts the cycles in a row that have not lowered an error.
struct StallCounter {
  double lowest = infinity;
  int stalls = 0;

  void add(double error) {
    stalls = error < gain_fraction * lowest ? 0 : stalls + 1;
    if (stalls == 0) lowest = error;
  }
};

/// Stops a solve whose first steps are of no use. Unlike `Stopped` it is no `Error`, so they are not kept and checked.
class Abandoned : public std::exception {};

class AdaptiveLoop {
 public:
  AdaptiveLoop(Model model, SolveCache& cache, const ProgressCallback& report, const CycleObserver& observe)
      : geometry_(std::exchange(model.mesh, {})),
        model_(std::move(model)),
        cache_(cache),
        report_(report),
        observe_(observe) {}

  AcceptedRun run() {
    start();
    if (base_->run->analysis->was_stopped) return {base_->run, indicators_->worst().error};
    try {
      do {
        steer();
      } while (!moves_too_far() && certify());
    } catch (const Abandoned&) {
      stopped_ = true;
    } catch (const Stopped&) {
      stopped_ = true;
    } catch (const Error& error) {
      obstacle_ = error.what();
    }
    if (!best_.run || moves_too_far()) {
      best_ = {base_->run, indicators_->worst().error};
      best_.cause = describe(indicators_->worst());
      if (!obstacle_.empty()) best_.error = std::max(best_.error, 1.0);  // it could not be measured
    }
    best_.cycles = cycle_;
    if (stopped_) {
      best_.stop_reason =
          "The run was stopped before it reached ErrorTolerance, and its last mesh is kept. Apply again to finish it.";
    } else if (best_.error > tolerance_) {
      best_.accuracy_warning = accuracy_warning();
    }
    return std::move(best_);
  }

 private:
  /// Each solve takes a quarter of what is left of the progress bar.
  ProgressCallback next_progress() {
    const double left = std::exchange(progress_left_, progress_left_ * 3 / 4);
    return [this, left](double fraction) {
      try {
        report_(1 - left * (1 - fraction / 4));
      } catch (const Stopped&) {
        if (base_) throw Abandoned();
        throw;
      }
    };
  }

  /// A mesh, and the mesh of the comparison. The second is made on demand, unless it is given.
  struct Meshes {
    std::shared_ptr<const GeneratedMesh> meshing;
    MeshPlan plan;  ///< its required and matching nodes hold for both meshes
    std::vector<CurveInterval> partner;
  };

  std::unique_ptr<PartnerRuns> partners_of(Meshes& meshes, int step_parts) const {
    if (meshes.partner.empty()) {
      MeshPlan plan{.nodes = meshes.plan.nodes, .matches = meshes.plan.matches, .coarsening = 2};
      for (const CurveInterval& element : meshes.meshing->intervals) plan.limits.push_back({element, element.length()});
      meshes.partner = divide(geometry_, plan);
    }
    return std::make_unique<PartnerRuns>(model_, make_mesh(geometry_, meshes.partner), *timeline_, step_parts,
                                         cache_.partner_bodies);
  }

  /// Solves on a mesh, and makes that run the one that steers. The steps of large sliding are too small to be shared
  /// among threads, so a spare one makes the comparison meanwhile.
  void solve(Meshes meshes, int step_parts) {
    partners_.reset();
    ++cycle_;
    if (observe_)
      observe_(cycle_, count(meshes.meshing->intervals),
               best_.run ? best_.error : (base_ ? indicators_->worst().error : infinity));
    Model model = model_;
    model.mesh = meshes.meshing->mesh;
    if (!timeline_) timeline_ = plan_steps(model);
    std::unique_ptr<PartnerRuns> partners;
    if (model.is_large_sliding() && cycle_ > 1 && has_spare_thread()) {
      partners = partners_of(meshes, step_parts);
      partners->start();
    }
    std::shared_ptr<const Run> run =
        make_run(std::move(model), subdivided(*timeline_, model_.setup, step_parts), cache_.bodies, next_progress());
    auto meshed = std::make_unique<const MeshedRun>(geometry_, meshes.meshing, std::move(run));
    indicators_.emplace(*meshed);
    base_ = std::move(meshed);
    step_parts_ = step_parts;
    meshes_ = std::move(meshes);
    partners_ = std::move(partners);
  }

  void solve_on(std::vector<CurveInterval> elements, MeshPlan plan, int step_parts) {
    require_element_count(count(elements));
    solve({std::make_shared<const GeneratedMesh>(make_mesh(geometry_, std::move(elements))), std::move(plan)},
          step_parts);
  }

  /// A coarse mesh may lack the nodes that hold a body, so its failure proves nothing until it is `max_parts` as fine.
  void start() {
    key_ = key_of(geometry_, model_);
    const MeshPlan first = initial_plan(geometry_, model_);
    touches_ = first.nodes;
    const bool is_cached = cache_.key == key_ && !cache_.elements.empty();
    std::vector<CurveInterval> elements = is_cached ? cache_.elements : divide(geometry_, first);
    for (int fineness = 1;; fineness *= 3) {
      try {
        solve_on(elements, first, 1);
        if (is_cached && fineness == 1) meshes_.partner = cache_.partner_elements;
        return;
      } catch (const Stopped&) {
        throw;
      } catch (const Error&) {
        if (fineness >= max_parts || factoring_work(geometry_, model_, elements) * std::pow(max_parts, 3) > 1) throw;
        MeshPlan finer{.nodes = touches_};
        for (const CurveInterval& element : elements) finer.limits.push_back({element, element.length() / 3});
        elements = divide(geometry_, finer);
      }
    }
  }

  /// Finer meshes would not keep the run from starting again in large sliding.
  bool moves_too_far() const {
    const double limit = cycle_ == 1 ? max_coarse_motion_error / allowed_nonlinearity(model_.setup) : max_prediction;
    return model_.setup.sliding == Sliding::automatic && base_->run->validity.motion_error_ratio() > limit;
  }

  /// Whether large sliding fails on a mesh that is no longer coarse. A body that topples or falls does so differently
  /// in each run, so refinement would not converge.
  bool has_fallen() const {
    return model_.is_large_sliding() && cycle_ >= coarsening_cycles && !base_->run->analysis->failure.empty();
  }

  /// Whether shorter steps only raise the viscous dissipation of the first, since a strain is imposed at time 0.
  bool has_sudden_strain() const { return step_parts_ > 1 && is_strained_at_once(base_->run->solution); }

  /// Returns the plan of a mesh with the nodes and the sizes that the indicators ask for, and at most the present sizes
  /// times `factor`.
  MeshPlan marked_plan(double factor) const {
    MeshPlan plan = indicators_->nodes;
    plan.nodes.insert(plan.nodes.begin(), touches_.begin(), touches_.end());
    for (const CurveInterval& element : base_->meshing->intervals)
      plan.limits.push_back({element, factor * element.length()});
    for (const Indicator& indicator : indicators_->all) {
      if (indicator.size < infinity) plan.limits.push_back(mark(indicator, tolerance_));
    }
    return plan;
  }

  /// Refines by the indicators while they predict too large an error and the cycles gain. A mesh that cannot be solved
  /// leaves the last one to be measured.
  void steer() {
    try {
      while (indicators_->worst().error > max_prediction * tolerance_ && predicted_.stalls < max_stalls &&
             !moves_too_far() && !has_fallen()) {
        if (!refine(marked_plan(cycle_ <= coarsening_cycles ? infinity : 1), step_parts_)) return;
        if (cycle_ > coarsening_cycles) predicted_.add(indicators_->worst().error);
      }
    } catch (const Stopped&) {
      throw;
    } catch (const Error& error) {
      obstacle_ = error.what();
    }
  }

  /// Solves on the planned mesh, or on as fine a one as the limits on the work allow. Returns whether it did.
  bool refine(MeshPlan plan, int step_parts) {
    if (!obstacle_.empty()) return false;
    const std::vector<CurveInterval>& present = base_->meshing->intervals;
    const double stepping = stepping_work(*base_->run) * step_parts / step_parts_;
    const auto work_on = [&](const std::vector<CurveInterval>& elements) {
      return std::max(factoring_work(geometry_, model_, elements),
                      stepping * std::pow(1.0 * count(elements) / count(present), 2));
    };
    std::vector<CurveInterval> elements = divide(geometry_, plan);
    if (work_on(elements) > 1) {
      obstacle_ = "A finer mesh would take too long.";
      if (2 * work_on(present) > 1) return false;
      for (int pass = 0; pass < max_parts && work_on(elements) > 1; ++pass) {
        const double excess = std::cbrt(2 * work_on(elements));
        for (MeshPlan::Limit& limit : plan.limits) limit.size *= excess;
        elements = divide(geometry_, plan);
      }
      if (work_on(elements) > 1) return false;
    }
    solve_on(std::move(elements), std::move(plan), step_parts);
    return true;
  }

  /// Measures the error, keeps the best answer, and refines if need be. Returns whether there is a new run to measure.
  bool certify() {
    if (model_.setup.sliding == Sliding::automatic && base_->run->validity.motion_error_ratio() > 0) {
      best_ = {};  // large sliding takes over
      return false;
    }
    const Quantities quantities(*base_);
    if (!partners_) partners_ = partners_of(meshes_, step_parts_);
    Comparison comparison = std::exchange(partners_, nullptr)->compare(quantities, next_progress());
    comparison.reconcile(quantities, measurements_, base_->meshing == measured_mesh_);
    measured_mesh_ = base_->meshing;
    const double error = keep_if_best(quantities, comparison);
    if (error <= tolerance_) {
      std::tie(cache_.key, cache_.elements, cache_.partner_elements) =
          std::tie(key_, base_->meshing->intervals, meshes_.partner);
      return false;
    }
    if (has_fallen() || has_sudden_strain()) return false;
    measured_.add(error);
    const double work = factoring_work(geometry_, model_, base_->meshing->intervals) + stepping_work(*base_->run);
    return measured_.stalls < (work < cheap_work ? 2 : 1) * max_stalls && refine_failures(quantities, comparison);
  }

  /// Returns the error of the features that neither mesh of a comparison resolves.
  double hidden_error() const {
    const Indicator& worst = indicators_->worst(Indicator::Role::unresolved);
    return worst.role == Indicator::Role::unresolved ? worst.error : 0;
  }

  /// Returns the answer's error, which includes the hidden one.
  double keep_if_best(const Quantities& quantities, const Comparison& comparison) {
    const double hidden = hidden_error();
    const int worst = comparison.worst;
    const double error = std::max(comparison.error(worst), hidden);
    if (best_.run && best_.error < error) return error;
    best_ = {base_->run, error, comparison.errors, worst_cusps(quantities, comparison)};
    add_work_error(base_->run->solution.history(), best_.errors);
    const std::string steps =
        comparison.by_steps[worst] > comparison.by_mesh[worst] ? "the size of the steps, for " : "";
    best_.cause = hidden == error ? describe(indicators_->worst(Indicator::Role::unresolved))
                                  : steps + quantities.describe(quantities.all[worst]);
    return error;
  }

  /// Refines the mesh, the steps or both for the quantities that exceed the tolerance. Returns whether it could.
  bool refine_failures(const Quantities& quantities, const Comparison& comparison) {
    const std::vector<CurveInterval>& elements = base_->meshing->intervals;
    const double aim = gain_fraction * gain_fraction * tolerance_;
    Vector parts = Vector::Ones(count(elements));
    double everywhere = 1;
    double at_corners = 1;
    double step_factor = 1;
    std::map<Quantities::Key, double> failures;
    for (int q = 0; q < count(quantities.all); ++q) {
      if (comparison.error(q) <= gain_fraction * tolerance_) continue;
      // The square of each error is lowered to half of that of the aim, or to what the other one leaves of it.
      const auto excess = [&](double own, double other) {
        return own / std::sqrt(aim * aim - std::min(other * other, aim * aim / 2));
      };
      const double mesh_excess = excess(comparison.by_mesh[q], comparison.by_steps[q]);
      step_factor = std::max(step_factor, excess(comparison.by_steps[q], comparison.by_mesh[q]));
      if (mesh_excess <= 1) continue;
      const double parts_needed = std::pow(mesh_excess, 1 / quantities.all[q].order);
      // The elements at corners are few, and may be refined far. The others then keep their usual order.
      const bool is_due_to_corners = quantities.all[q].is_due_to_corners;
      if (is_due_to_corners) at_corners = std::max(at_corners, std::min(parts_needed, max_parts * max_parts));
      const double own = std::min(is_due_to_corners ? std::sqrt(mesh_excess) : parts_needed, std::sqrt(max_parts));
      const std::vector<int> near = quantities.elements_of(quantities.all[q]);
      for (const int e : near) parts[e] = std::max(parts[e], own);
      // If a local refinement has lowered neither this error nor the worst, it comes from elsewhere. That of a cusp
      // only scatters.
      const auto earlier = failures_.find(quantities.key_of(quantities.all[q]));
      const bool persists = measured_.stalls > 0 && !quantities.all[q].is_cusp() && earlier != failures_.end() &&
                            comparison.by_mesh[q] > gain_fraction * earlier->second;
      if (near.empty() || persists) everywhere = std::max(everywhere, std::min(own, 2.0));
      // Each step of an advancing contact leaves a kink in the shear, which only a fine mesh shows.
      if (persists && model_.has_friction() && !model_.is_large_sliding() && quantities.all[q].peak != nullptr)
        step_factor = std::max(step_factor, std::sqrt(max_parts));
      double& worst = failures[quantities.key_of(quantities.all[q])];
      worst = std::max(worst, comparison.by_mesh[q]);
    }
    failures_ = std::move(failures);
    // In large sliding, finer elements shorten the steps too.
    const int step_parts =
        affordable_step_parts(std::min(step_factor, model_.is_large_sliding() ? std::sqrt(max_parts) : max_parts));
    if (parts.maxCoeff() > 1 || everywhere > 1 || step_parts == step_parts_ || hidden_error() > tolerance_) {
      MeshPlan plan = marked_plan(1 / everywhere);
      for (int e = 0; e < count(elements); ++e) plan.limits.push_back({elements[e], elements[e].length() / parts[e]});
      for (const int node : base_->frictional_corners)
        plan.limit_at(base_->meshing->point_of(node), base_->size_at(node) / at_corners);
      if (refine(std::move(plan), step_parts)) return true;
    }
    if (step_parts == step_parts_) return false;
    solve(meshes_, step_parts);
    return true;
  }

  /// Returns the number of parts of each planned step that makes the steps `factor` times as fine, within the limits.
  int affordable_step_parts(double factor) {
    const double wanted = factor <= 1 ? step_parts_ : std::max(step_parts_ + 1.0, std::round(step_parts_ * factor));
    const double most =
        step_parts_ / std::max(stepping_work(*base_->run), 2.0 * base_->run->solution.size() / max_time_steps);
    if (wanted > step_parts_ && most < step_parts_ / gain_fraction) {
      obstacle_ = "More steps would take too long.";
      return step_parts_;
    }
    return std::max(step_parts_, static_cast<int>(std::min(wanted, most)));
  }

  std::string describe(const Indicator& indicator) const {
    return indicator.quantity +
           (" at " + to_text(geometry_.curves().origin + geometry_.place(indicator.interval.at(0.5))));
  }

  std::string accuracy_warning() const {
    std::string advice = (obstacle_.empty() ? "Further rounds did not lower it." : obstacle_) +
                         " Raise ErrorTolerance, or simplify the model there.";
    const Indicator& worst = indicators_->worst();
    const double shortest =
        min_element_fraction * geometry_.body_size(geometry_.contours()[worst.interval.contour].body);
    if (obstacle_.empty() && worst.error > tolerance_ && worst.size < 2 * shortest) {
      advice = "The elements for " + describe(worst) +
               " cannot be shorter in so large a body. Raise ErrorTolerance, or model only the part around that place.";
    }
    if (has_sudden_strain()) {
      advice =
          "An interference or a displacement strains a viscous body at once at t = 0, which takes unbounded force and "
          "work. Apply it over some time, or set InitialState to Equilibrium.";
    }
    return "ErrorTolerance " + to_text(tolerance_) +
           " was not reached. The best answer is kept, with an estimated error of " +
           percent(std::min(best_.error, 1.0)) + ", most of it in " + best_.cause + ". " + advice;
  }

  const Geometry geometry_;
  const Model model_;  ///< without a mesh
  const double tolerance_ = model_.setup.error_tolerance;
  SolveCache& cache_;
  const ProgressCallback& report_;
  const CycleObserver& observe_;
  size_t key_ = 0;
  std::vector<CurvePoint> touches_;   ///< where bodies first meet; every mesh has these nodes
  std::optional<Timeline> timeline_;  ///< the steps that the loads need

  std::unique_ptr<const MeshedRun> base_;  ///< the run that steers
  std::optional<Indicators> indicators_;   ///< of `base_`
  int step_parts_ = 1;                     ///< `base_` divides each step of `timeline_` into so many
  Meshes meshes_;                          ///< of `base_`
  std::unique_ptr<PartnerRuns> partners_;  ///< of `base_`, if they were started beside it
  StallCounter predicted_, measured_;
  std::map<Quantities::Key, double> failures_;  ///< the mesh errors that the last comparison refined for
  Comparison::Measurements measurements_;
  std::shared_ptr<const GeneratedMesh> measured_mesh_;  ///< that of `measurements_`
  AcceptedRun best_;
  std::string obstacle_;
  int cycle_ = 0;
  double progress_left_ = 1;
  bool stopped_ = false;
};

}  // namespace

AcceptedRun solve_to_tolerance(Model model, SolveCache& cache, const ProgressCallback& report,
                               const CycleObserver& observe) {
  // Both schemes tend to one answer, and this one needs far fewer steps.
  model.setup.friction_scheme = FrictionScheme::implicit;
  return AdaptiveLoop(std::move(model), cache, report, observe).run();
}

}  // namespace sgbem
