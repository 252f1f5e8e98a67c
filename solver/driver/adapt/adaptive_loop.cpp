#include "solver/driver/adapt/adaptive_loop.h"

#include <utility>

#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/base/thresholds.h"
#include "solver/driver/adapt/refinement_criteria.h"
#include "solver/model/meshing/mesher.h"
#include "solver/model/pairs.h"

namespace sgbem {
namespace {

/// The mesh may take this fraction of the tolerance. The steps' error is independent of it, so the two add as squares.
constexpr double mesh_fraction = 0.7;

/// Zones do not settle steadily as the steps shrink, so the steps get only this much of what is left.
constexpr double step_caution = 0.6;

constexpr int most_rounds = 24;

/// From this round on, a run is the last if its iterations times the square of its contact nodes pass the second
/// number. Such a run takes some ten seconds.
constexpr int cheap_rounds = 8;
constexpr double costly_run = 5e9;
constexpr double slowest_run = 8 * costly_run;  ///< in any round, steps are not divided beyond this
constexpr double sliding_per_element = 1000;    ///< what a step of large sliding takes for each element
constexpr double wear_nodes = 40;               ///< wear makes most steps factor again, which takes the cube over this

/// Only the first meshes may grow coarser, so that the rounds cannot go in circles.
constexpr int coarsening_rounds = 3;

/// The rounds give up after this many meshes in a row that do not lower the error by a fifth.
constexpr int most_setbacks = 4;
constexpr int most_step_setbacks = 3;

/// A first mesh on which the model cannot be solved is made three times as fine, this often.
constexpr int most_retries = 2;

/// No mesh takes more work than one dense body of this many elements, or a compressed one of the second number. That
/// is up to a minute and 3 GB.
constexpr double largest_body = 4200;
constexpr double largest_compressed = 50'000;
constexpr double contact_weight = 1.3;  ///< of an element of a contact edge
constexpr double found_fraction = 0.6;  ///< of all elements, about as many as FindContacts pairs

/// Fractions of that: a mesh that is cheap to try again, and one that is not worth making finer.
constexpr double small_work = 1e-3;
constexpr double most_work = 0.5;

/// The steps are divided by at most this much in a round, and by the second number in all.
constexpr int most_step_parts = 8;
constexpr int finest_steps = 2048;

/// Fewer steps than this may agree with their halves by chance, so they are first compared with their quarters.
constexpr int few_steps = 50;

/// A fault of small sliding that is this many times what is allowed is not one of the mesh. On the first mesh it takes
/// ten times that.
constexpr double gross_motion = 3;

/// Each round takes this fraction of what is left of the progress bar.
constexpr double round_fraction = 0.25;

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
  for (const Pair& pair : model.pairs) mix(key, pair.tags[0] * geometry.curves().tags.size() + pair.tags[1]);
  mix(key, (model.setup.find_contacts ? 1 : 0) + (model.is_large_sliding() ? 2 : 0));
  return key;
}

class AdaptiveLoop {
 public:
  AdaptiveLoop(Model model, BodyCache& cache, const ProgressCallback& report, const CycleObserver& observe)
      : geometry_(std::exchange(model.mesh, {})),
        model_(std::move(model)),
        cache_(cache),
        report_(report),
        observe_(observe) {}

  AcceptedRun run(CachedMesh& kept) {
    const size_t key = key_of(geometry_, model_);
    const MeshPlan first = initial_plan(geometry_, model_);
    touches_ = first.nodes;
    start(kept.key == key && !kept.elements.empty() ? kept.elements : divide(geometry_, first));
    std::string stop;
    try {
      while (round_ < most_rounds && !is_costly() && !moves_too_far() &&
             ((steps_first() && refine_steps()) || refine_mesh() || refine_steps())) {
      }
    } catch (const Error& error) {
      obstacle_ = error.what();
      if (stopped_)
        stop =
            "The run was stopped before it reached ErrorTolerance, and its last mesh is kept. Apply again to finish "
            "it.";
    }
    const double error = std::hypot(needs_->error(), step_error_.value_or(0));
    if (error <= tolerance_) kept = {key, meshing_->intervals};
    std::string warning = stop.empty() && error > tolerance_ ? accuracy_warning(error) : "";
    needs_.reset();
    return {std::move(run_), error, round_, std::move(warning), std::move(stop)};
  }

 private:
  std::unique_ptr<Run> solve(const GeneratedMesh& meshing, const std::optional<Timeline>& timeline) {
    const double left = std::pow(1 - round_fraction, round_++);
    if (observe_) observe_(round_, count(meshing.mesh.elements));
    Model model = model_;
    model.mesh = meshing.mesh;
    Timeline steps = timeline ? *timeline : plan_steps(model);
    auto run = make_run(std::move(model), std::move(steps), cache_, [&](double fraction) {
      stopped_ = true;
      report_(1 - left * (1 - round_fraction * fraction));
      stopped_ = false;
    });
    if (stopped_ && run_) throw Error(run->analysis->failure);
    return run;
  }

  void adopt(std::unique_ptr<Run> run) {
    needs_.reset();
    run_ = std::move(run);
    needs_.emplace(geometry_, *meshing_, *run_, tolerance_, round_ <= coarsening_rounds);
  }

  /// A coarse mesh may lack the nodes that hold a body, so its failure proves nothing.
  void start(std::vector<CurveInterval> elements) {
    for (int retry = 0;; ++retry) {
      require_element_count(count(elements));
      meshing_ = std::make_unique<GeneratedMesh>(make_mesh(geometry_, elements));
      MeshPlan finer{.nodes = touches_};
      for (const CurveInterval& element : elements) finer.limits.push_back({element, element.length() / 3});
      try {
        return adopt(solve(*meshing_, std::nullopt));
      } catch (const Error&) {
        if (stopped_ || retry == most_retries || work_of(elements) > small_work) throw;
        elements = divide(geometry_, finer);
      }
    }
  }

  /// As a fraction of the limit. Factoring takes the cube of each dense body's elements, and a step that of the contact
  /// nodes. Large sliding has few of those at a time, but so many steps that no body may be larger than a dense one.
  double work_of(const std::vector<CurveInterval>& elements) const {
    std::vector<int> sizes(model_.materials.size());
    double in_contact = 0;
    for (const CurveInterval& element : elements) {
      const int piece = geometry_.locate(element.at(0.5)).piece;
      ++sizes[geometry_.curves().elements[piece].body];
      in_contact += is_paired_by_tag(geometry_.curves(), model_.pairs, piece)
                        ? 1
                        : (model_.setup.find_contacts ? found_fraction : 0);
    }
    const auto cube = [](double size) { return std::pow(size / largest_body, 3); };
    const bool compresses =
        in_contact > 2 * thresholds().compressed_contact && model_.setup.solver != ContactMethod::mprgp;
    double work = compresses ? in_contact / largest_compressed : cube(contact_weight * in_contact);
    if (model_.is_large_sliding()) work = 0;
    for (int body = 0; body < count(sizes); ++body) {
      const bool is_cheap = !model_.is_large_sliding() && is_compressed(sizes[body], geometry_.curves().revolved);
      if (!model_.rigid(body)) work += is_cheap ? sizes[body] / largest_compressed : cube(sizes[body]);
    }
    return work;
  }

  /// The present run's iterations times the square of its contact nodes.
  double step_work() const {
    if (model_.is_large_sliding()) return sliding_work();
    const std::vector<double>& iterations = run_->solution.history()["Iterations"];
    const double nodes = run_->solution.near_contacts(run_->solution.size() - 1).pairing.size();
    const double reach = std::min(nodes, 2.0 * thresholds().compressed_contact);  // beyond that it is compressed
    const double per_iteration = nodes * reach * (model_.worn_tags.empty() ? 1 : std::max(1.0, reach / wear_nodes));
    return std::accumulate(iterations.begin(), iterations.end(), 0.0) * per_iteration;
  }

  /// The same measure, where each step pairs and factors anew.
  double sliding_work() const {
    double work = 0;
    for (int step = 0; step < run_->solution.size(); ++step)
      work +=
          std::pow(run_->solution.contacts(step).pairing.size(), 3) + sliding_per_element * count(meshing_->intervals);
    return work;
  }

  bool is_costly() {
    if (round_ < cheap_rounds || step_work() < costly_run) return false;
    obstacle_ = "Further rounds would take too long.";
    return true;
  }

  /// Finer meshes would not keep the run from starting again in large sliding.
  bool moves_too_far() const {
    return model_.setup.sliding == Sliding::automatic &&
           run_->validity.motion_error_ratio() > (round_ == 1 ? 10 : 1) * gross_motion;
  }

  /// A body that topples or falls does so differently in each run.
  bool steps_gave_up() const {
    const bool has_fallen = model_.is_large_sliding() && step_error_ && !run_->analysis->failure.empty();
    return step_setbacks_ == most_step_setbacks || step_parts_ > finest_steps || has_fallen;
  }

  /// Long steps leave kinks in the tractions, which a finer mesh would chase in vain.
  bool steps_first() const {
    return round_ >= coarsening_rounds && needs_->error() < 0.2 && step_error_.value_or(infinity) > needs_->error();
  }

  /// This and the next return whether there is a new run.
  bool refine_mesh() {
    // A path's errors are known well, so they need no margin if the steps have none.
    const double fraction = model_.is_large_sliding() && !depends_on_path(run_->model()) ? 1 : mesh_fraction;
    if (stopped_ || needs_->error() <= fraction * tolerance_ || at_limit_ || setbacks_ == most_setbacks) return false;
    if (steps_gave_up() && needs_->error() < step_error_.value_or(0)) return false;
    MeshPlan plan = needs_->plan();
    plan.nodes = touches_;
    std::vector<CurveInterval> elements = divide(geometry_, plan);
    if (work_of(elements) > 1) {
      at_limit_ = true;
      obstacle_ = "A finer mesh would take too long.";
      if (work_of(meshing_->intervals) > most_work) return false;
      for (int pass = 0; pass < most_rounds && work_of(elements) > 1; ++pass) {
        const double excess = std::max(1.05, std::cbrt(work_of(elements)));
        for (MeshPlan::Limit& limit : plan.limits) limit.size *= excess;
        elements = divide(geometry_, plan);
      }
    }
    require_element_count(count(elements));
    auto meshing = std::make_unique<GeneratedMesh>(make_mesh(geometry_, std::move(elements)));
    std::unique_ptr<Run> run = solve(*meshing, run_->timeline);
    needs_.reset();
    meshing_ = std::move(meshing);
    adopt(std::move(run));
    setbacks_ = needs_->error() < 0.8 * last_error_ ? 0 : setbacks_ + 1;
    last_error_ = needs_->error();
    return true;
  }

  /// The error of a step is proportional to its length. So n parts leave 1 / (n - 1) of the change that they make.
  bool refine_steps() {
    const double room =
        step_caution * tolerance_ * std::sqrt(1 - std::pow(std::min(needs_->error() / tolerance_, mesh_fraction), 2));
    if (stopped_ || steps_gave_up() || !depends_on_path(run_->model()) || step_error_.value_or(infinity) <= room)
      return false;
    const int first_parts = run_->solution.size() < few_steps ? 4 : 2;
    const int parts = step_error_
                          ? std::clamp(static_cast<int>(std::ceil(*step_error_ / (0.7 * room))), 2, most_step_parts)
                          : first_parts;
    const Timeline finer = finer_steps(*run_, parts);
    step_parts_ *= parts;
    const bool too_slow = step_error_ && parts * step_work() > slowest_run;
    if (too_slow || step_parts_ > finest_steps ||
        count(finer.extra_times) + model_.setup.number_of_steps > max_time_steps) {
      obstacle_ = "More steps would take too long.";
      return false;
    }
    std::unique_ptr<Run> run = solve(*meshing_, finer);
    const double change = history_change(*run_, *run, needs_->singular_pairs());
    const double peak = needs_->peak_stress();
    adopt(std::move(run));
    // In large sliding the samples fall on other steps in each run, and so does the load at which a bond gives way.
    const bool is_steady = !model_.is_large_sliding() && !model_.has_breaking_bonds();
    const double stress_change = peak > 0 && is_steady ? std::abs(needs_->peak_stress() / peak - 1) : 0;
    const double largest = std::max(change, stress_change);
    // A change beyond the last estimate shows that the steps do not converge as they should, or not yet.
    const bool as_expected = largest <= 1.25 * step_error_.value_or(infinity);
    step_setbacks_ += as_expected ? 0 : 1;
    step_error_ = largest / (as_expected ? parts - 1 : std::sqrt(parts - 1));
    return true;
  }

  std::string accuracy_warning(double error) const {
    const bool by_steps = step_error_.value_or(0) > needs_->error();
    std::string advice = (obstacle_.empty() ? "Further rounds did not lower it." : obstacle_) +
                         " Raise ErrorTolerance, or simplify the model there.";
    if (obstacle_.empty() && !by_steps && needs_->is_worst_at_limit()) {
      advice =
          "The elements there cannot be shorter in so large a body. Raise ErrorTolerance, or model only the part "
          "around that place.";
    }
    return "ErrorTolerance " + to_text(tolerance_) +
           " was not reached. The best answer is kept, with an estimated error of " + percent(std::min(error, 1.0)) +
           ", most of it in " + (by_steps ? "the size of the steps" : needs_->worst()) + ". " + advice;
  }

  const Geometry geometry_;
  const Model model_;  ///< without a mesh
  const double tolerance_ = model_.setup.error_tolerance;
  BodyCache& cache_;
  const ProgressCallback& report_;
  const CycleObserver& observe_;
  std::vector<CurvePoint> touches_;  ///< where bodies first meet; every mesh has these nodes

  std::unique_ptr<GeneratedMesh> meshing_;
  std::unique_ptr<Run> run_;
  std::optional<RefinementCriteria> needs_;
  std::optional<double> step_error_;
  int step_parts_ = 1;
  int step_setbacks_ = 0;
  int round_ = 0;
  int setbacks_ = 0;
  double last_error_ = infinity;
  bool at_limit_ = false;
  bool stopped_ = false;
  std::string obstacle_;
};

}  // namespace

AcceptedRun solve_to_tolerance(Model model, BodyCache& cache, CachedMesh& kept, const ProgressCallback& report,
                               const CycleObserver& observe) {
  // Both schemes tend to one answer, and this one needs far fewer steps.
  model.setup.friction_scheme = FrictionScheme::implicit;
  return AdaptiveLoop(std::move(model), cache, report, observe).run(kept);
}

}  // namespace sgbem
