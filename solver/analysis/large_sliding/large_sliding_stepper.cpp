#include "solver/analysis/large_sliding/large_sliding_stepper.h"

#include <utility>
#include "solver/analysis/failure.h"
#include "solver/analysis/large_sliding/frame_alignment.h"
#include "solver/analysis/large_sliding/linearised_step.h"
#include "solver/analysis/large_sliding/zone_travel.h"
#include "solver/base/error.h"
#include "solver/base/text.h"

namespace sgbem {
namespace {

// A round's *drift* is the angle by which it turns the contacts and the frames from where they were paired. Forces are
// off by about that fraction. Each round lessens it by a factor of about the strain.

/// A step has settled if its drift is below the sum of these: rounding, and fractions of the first round's drift and of
/// the step's own rolling and sliding, which leaves a far greater error.
constexpr double drift_rounding = 1e-9;
constexpr double of_first_drift = 1e-5;
constexpr double of_travel = 3e-3;

/// A drift that no longer halves is accepted from this round on if it is below the next number. It is that of a motion
/// that nothing truly resists, such as the spin of a roller without friction.
constexpr int stalling_round = 4;
constexpr double slight_drift = 1e-4;

/// From this round on, the free motions are extrapolated, and a pairing that swings to and fro is given up.
constexpr int extrapolating_round = 3;
constexpr int swinging_round = 10;
constexpr int most_rounds = 60;

/// The frames of bonded bodies may be this many radians apart. They are joined in up to so many rounds.
constexpr double slight_lean = 1e-4;
constexpr int leaning_rounds = 6;

/// A body without equilibrium first looks this many strides ahead, and then so many times further, up to a stride.
constexpr double first_slack = 1.0 / 256;
constexpr double slack_growth = 16;

/// Then it is moved on by half a stride at a time, or this many radians, until it has made a whole turn, has left all
/// other bodies behind, or has been moved this often.
constexpr double falling_turn = 0.2;
constexpr int most_falls = 2000;
constexpr double fall_growth = 1.2;

/// Interference as drawn may be this many strides deep.
constexpr double deepest_interference = 2;

}  // namespace

/// The rounds of one step.
class LargeSlidingStepper::Search {
 public:
  Search(LargeSlidingStepper& stepper, const LargeSlidingState& old, LargeSlidingState guess, bool wears, bool must_end)
      : stepper_(stepper),
        system_(stepper.system_),
        old_(old),
        guess_(std::move(guess)),
        wears_(wears),
        must_end_(must_end),
        surfaces_(stepper.surfaces_of(old, guess_.load_state)),
        near_(system_.broad_phase.closed(old.touch->pairing.nodes, old.touch->force)),
        rest_(old.pose.free - guess_.pose.free) {
    guess_.iterations = 0;
    std::vector<bool> holds;
    for (const std::int8_t status : old.touch->status) holds.push_back(status == Status::bonded);
    if (guess_.pose.leans.size() > 0) {
      guess_.pose.leans =
          common_leans(system_.model, system_.body_frames, old.touch->pairing, holds, old.pose, guess_.pose);
      system_.body_frames.place(guess_.pose);
    }
    look_around();
  }

  Attempt run() {
    while (result_.state == nullptr && result_.failure.empty()) {
      take_round();
      stepper_.between_rounds_();
    }
    return std::move(result_);
  }

 private:
  void look_around() {
    stepper_.moved_.move(guess_.pose);
    system_.broad_phase.widen(guess_.pose, surfaces_, slack_, near_);
  }

  void take_round() {
    DeformedModel& moved = stepper_.moved_;
    LinearisedConstraints constraints(system_, moved, guess_.pose,
                                      system_.broad_phase.surface_pairs(guess_.pose, surfaces_, near_), old_);
    LinearisedStep step(system_, old_, guess_, constraints, stepper_.interference_, wears_);
    const ContactOutcome outcome = step.solve(rest_);
    if (!outcome.solved()) {
      guess_.iterations = step.position().iterations;
      if (first_failure_.empty())
        first_failure_ = failure_of(system_.structure, outcome, step.load_sizes(), guess_.load_state.time);
      result_.is_final = outcome.kind == ContactOutcome::Kind::no_equilibrium;
      if (!result_.is_final || !(look_further() || fall(outcome.unbalanced))) result_.failure = first_failure_;
      return;
    }
    const Pose& pose = step.position().pose;
    if (!pose.places.allFinite())
      throw Error("The results overflow at t = " + to_text(guess_.load_state.time) +
                  ". Use units in which the numbers are nearer to 1.");
    if (overshoots(step.motion())) return;
    rest_.setZero();
    moved.move(pose);
    const bool grew = system_.broad_phase.widen(pose, surfaces_, 0, near_);
    const Vector leaning =
        common_leans(system_.model, system_.body_frames, constraints.pairing, step.holds(), pose, pose) - pose.leans;
    const bool leans = round_ < leaning_rounds && max_abs(leaning) > slight_lean;
    const bool settled = has_settled(constraints, step) && !grew && !leans;
    LargeSlidingState now = step.finish(moved.model(), settled);
    if (settled) {
      result_.state = &(stepper_.next_ = std::move(now));
    } else if (round_ == most_rounds || (is_swinging() && !must_end_)) {
      give_up(step.motion());
    } else {
      guess_ = std::move(now);
      if (leans) lean_by(leaning);
      extrapolate(step.motion());
    }
  }

  void lean_by(const Vector& change) {
    guess_.pose.leans += change;
    system_.body_frames.take_back(change, guess_.pose.displacement);
    system_.body_frames.place(guess_.pose);
    look_around();
  }

  bool has_settled(const LinearisedConstraints& constraints, const LinearisedStep& step) {
    const Mesh& mesh = system_.model.mesh;
    const Pose& pose = step.position().pose;
    const auto turn_of = [&](int body, const Pose& from) {
      return pose.placements[body].angle() - from.placements[body].angle();
    };
    const Vector slip = step.slip();
    Vector bends(slip.size());
    double travel = 0;
    Vector force(slip.size());  // of the nodes that are paired anew
    for (int i = 0; i < bends.size(); ++i) {
      const ContactNode& node = constraints.pairing.nodes[i];
      const auto [a, b] = system_.bodies_of(node);
      bends[i] =
          std::min(std::abs(mesh.elements[node.element].curvature), std::abs(mesh.elements[node.opposite].curvature)) +
          1 / std::min(system_.radii[a], system_.radii[b]);
      force[i] = system_.bonds.is_fixed(node) ? 0 : std::abs(step.force()[i]);
      travel += force[i] * (std::abs(turn_of(a, old_.pose) - turn_of(b, old_.pose)) + bends[i] * std::abs(slip[i]));
    }
    if (travel > 0) travel /= force.sum();
    double drift = constraints.drift(stepper_.moved_.mesh(), force, bends);
    for (int body = 0; body < count(mesh.bodies); ++body) drift = std::max(drift, std::abs(turn_of(body, guess_.pose)));

    drifts_.push_back(drift);
    round_ = count(drifts_);
    frees_.push_back(pose.free);
    if (round_ == 1 && guess_.viscous_factor < 1) return false;  // it had the last step's lag
    if (drift <= drift_rounding + of_first_drift * drifts_[0] + of_travel * travel) return true;
    const bool stalls = round_ >= stalling_round && drift > drifts_[round_ - 2] / 2;
    return (stalls && drift <= slight_drift) || (must_end_ && is_swinging());
  }

  /// Whether the last rounds have neither lessened the drift nor taken the bodies anywhere.
  bool is_swinging() const {
    constexpr int span = 6;
    if (round_ < swinging_round) return false;
    double way = 0;
    for (int k = round_ - span; k < round_; ++k) way += (frees_[k] - frees_[k - 1]).norm();
    const auto most = [&](int end) {
      return *std::max_element(drifts_.begin() + end - span / 2, drifts_.begin() + end);
    };
    return most(round_) > most(round_ - span / 2) / 2 && (frees_.back() - frees_[round_ - span - 1]).norm() <= way / 2;
  }

  void give_up(const Vector& motion) {
    ContactOutcome outcome{ContactOutcome::Kind::stalled, guess_.iterations};
    result_.is_final = false;
    result_.failure = failure_of(system_.structure, outcome, {}, guess_.load_state.time);
    if (motion.size() == 0 || is_swinging()) return;
    Eigen::Index worst = 0;
    motion.cwiseAbs().maxCoeff(&worst);
    result_.failure = system_.model.body_name(system_.body_frames.body_of(static_cast<int>(worst))) +
                      " has no equilibrium at t = " + to_text(guess_.load_state.time) +
                      ": it rolls or slides on, and nothing stops it. Add a support, or prescribe a displacement or a "
                      "rotation instead.";
  }

  /// The factor that makes a motion half a stride long.
  double reach_of(const Vector& motion) const {
    double factor = infinity;
    for (int k = 0; k < motion.size(); ++k) {
      if (motion[k] == 0) continue;
      const double turn = system_.body_frames.motion(k, guess_.pose).rotation;
      const double room = std::min(system_.strides.room_of(system_.body_frames.body_of(k), guess_.pose) / 2,
                                   turn > 0 ? falling_turn / turn : infinity);
      factor = std::min(factor, room / std::abs(motion[k]));
    }
    return factor;
  }

  void move_by(const Vector& motion) {
    guess_.pose.free += motion;
    system_.body_frames.place(guess_.pose);
    look_around();
  }

  /// A linear answer means little if it moves a body by many strides. Then the body goes part of the way.
  bool overshoots(const Vector& motion) {
    const double factor = 4 * reach_of(motion);
    if (factor >= 1) return false;
    if (!fall(motion)) give_up(motion);
    return true;
  }

  /// Where the shapes alone hold a body, as a rocker or a ball in a bowl, each round takes it only part of the way.
  /// Aitken's rule finds the rest, as in Irons and Tuck, International Journal for Numerical Methods in Engineering 1
  /// (1969) 275-277.
  void extrapolate(const Vector& motion) {
    const Vector last = std::exchange(last_motion_, motion);
    if (round_ < extrapolating_round || last.size() == 0 || last.isZero(0) ||
        drifts_[round_ - 1] < drifts_[round_ - 2] / 4) {
      factor_ = 1;
      return;
    }
    const double shrinking = 1 - motion.dot(last) / last.squaredNorm();
    factor_ = std::min(shrinking > 0 ? factor_ / shrinking : 2 * factor_, std::max(1.0, reach_of(motion)));
    if (drifts_.back() <= slight_drift) factor_ = std::min(factor_, 1.0);
    if (factor_ != 1) move_by((factor_ - 1) * motion);
  }

  bool look_further() {
    if (slack_ >= 1) return false;
    slack_ = std::max(first_slack, slack_growth * slack_);
    system_.broad_phase.widen(guess_.pose, surfaces_, slack_, near_);
    return true;
  }

  /// Moves the bodies along with a force that nothing near them resists. Each time that it turns round, they go half as
  /// far, and else a little further again. False if they would never stop.
  bool fall(const Vector& force) {
    const Vector last = std::exchange(last_fall_, force);
    if (last.size() > 0)
      fall_fraction_ = last.dot(force) < 0 ? fall_fraction_ / 2 : std::min(1.0, fall_growth * fall_fraction_);
    const double factor = reach_of(force);
    if (++falls_ > most_falls || !std::isfinite(factor) || fall_fraction_ < drift_rounding) return false;
    result_.jumped = true;
    rest_.setZero();
    last_motion_ = {};
    near_ = BroadPhase::Near(near_.size());
    move_by(fall_fraction_ * factor * force);
    return !has_left();
  }

  bool has_left() const {
    const std::vector<Box> before = boxes_of(system_.model.mesh, old_.pose);
    Box all;
    for (const Box& box : before) all.add(box.low), all.add(box.high);
    for (int k = 0; k < system_.body_frames.motions(); ++k) {
      const double turn = system_.body_frames.motion(k, guess_.pose).rotation;
      const double way = std::abs(guess_.pose.free[k] - old_.pose.free[k]);
      if (way > std::max(all.diagonal(), turn > 0 ? 2 * pi / turn : 0)) return true;
    }
    return false;
  }

  LargeSlidingStepper& stepper_;
  const MultibodySystem& system_;
  const LargeSlidingState& old_;
  LargeSlidingState guess_;
  bool wears_;
  bool must_end_;
  BroadPhase::Surfaces surfaces_;
  BroadPhase::Near near_;  ///< it only grows, so that the rounds cannot go in circles
  Vector rest_;
  double slack_ = 0;
  Attempt result_;
  std::string first_failure_;

  int round_ = 0;
  std::vector<double> drifts_;  ///< by round
  std::vector<Vector> frees_;
  Vector last_motion_;
  double factor_ = 1;

  int falls_ = 0;
  Vector last_fall_;
  double fall_fraction_ = 1;
};

/// Interference is a load too, so the sides of each pair start far enough apart to be free of it.
LargeSlidingStepper::LargeSlidingStepper(const MultibodySystem& system, DeformedModel& moved, const Timeline& timeline,
                                         std::function<void()> between_rounds)
    : system_(system),
      moved_(moved),
      between_rounds_(std::move(between_rounds)),
      interference_(system.model.pairs.size()),
      travel_parts_(timeline.travel_parts) {
  const Vector zero = Vector::Zero(system.structure.nodal_size());
  LargeSlidingState& start = unloaded_;
  start.load_state.amplitudes = Vector::Zero(count(system.structure.loads.patterns));
  start.pose = system.body_frames.start();
  start.leans = start.pose.leans;
  start.touch = std::make_shared<ContactState>(moved.model(), Pairing());
  start.laws = initial_law_state(system.model, system.points);
  start.loads = start.prescribed = start.contact_forces = start.reaction = start.elastic_forces = zero;
  start.intensities = start.elastic_intensities = system.structure.loads.intensities * start.load_state.amplitudes;
  BroadPhase::Surfaces surfaces = surfaces_of(start, start.load_state);
  double stride = 0;
  for (int body = 0; body < count(system.radii); ++body) {
    if (!system.model.rigid(body)) stride = std::max(stride, system.strides.between(body, body));
  }
  surfaces.depth += deepest_interference * stride;
  BroadPhase::Near near = system.broad_phase.closed({}, {});
  system.broad_phase.widen(start.pose, surfaces, 0, near);
  moved.move(start.pose);
  LinearisedConstraints constraints(system, moved, start.pose,
                                    system.broad_phase.surface_pairs(start.pose, surfaces, near), start);

  const Vector offsets = offsets_of(system, constraints.pairing, 0);
  const auto touch = std::make_shared<ContactState>(moved.model(), std::move(constraints.pairing));
  const int m = touch->pairing.size();
  touch->gap = touch->clearance = constraints.clearance + offsets;
  touch->allowed_overlap = -constraints.clearance;
  touch->force = Vector::Zero(Eigen::Index{2} * m);
  touch->slip = Vector::Zero(m);
  touch->status.assign(m, Status::open);
  for (int i = 0; i < m; ++i) {
    double& deepest = interference_[touch->pairing.nodes[i].pair];
    if (touch->pairing.nodes[i].bond < 0) {
      deepest = std::max(deepest, -touch->gap[i]);
      is_sudden_ |= deepest > system.model.mesh.tolerance;
    } else {
      touch->status[i] = Status::bonded;
      is_sudden_ |= std::abs(std::exchange(touch->gap[i], 0)) > system.model.mesh.tolerance;
    }
  }
  for (int i = 0; i < m; ++i) {
    const bool touches = touch->gap[i] + interference_[touch->pairing.nodes[i].pair] <= system.model.mesh.tolerance;
    touch->branches.push_back({touches, static_cast<std::int8_t>(touches ? 0 : 1)});
  }
  start.touch = touch;
  start.load_state.motion_fraction = 0;
  is_sudden_ |= system.structure.loads.any_applied(system.structure.loads.amplitudes(0));
}

BroadPhase::Surfaces LargeSlidingStepper::surfaces_of(const LargeSlidingState& old, const LoadState& load_state) const {
  const Recession& recession = system_.recession;
  const double interference = interference_.empty() ? 0 : *std::max_element(interference_.begin(), interference_.end());
  return {[&recession, &old, time = load_state.time](int element, double xi) {
            return recession.at(old.laws, element, xi, time);
          },
          2 * recession.largest(old.laws, load_state.time) + max_abs(old.touch->allowed_overlap) +
              (1 - old.load_state.motion_fraction) * interference,
          system_.bonds.fixed_ends(system_.damage(old.laws)), system_.bonds.grasps(*old.touch)};
}

bool LargeSlidingStepper::start() {
  const Setup& setup = system_.model.setup;
  now_ = unloaded_;
  rate_ = Vector::Zero(now_.pose.free.size());
  return is_sudden_ && (setup.initial_state == InitialState::equilibrium || setup.relaxation_time == 0);
}

/// The present state with the step's loads and an extrapolated pose. With viscosity there is no ramp: a sudden force
/// acts at once, and a sudden motion is spread over the time to the first stop.
LargeSlidingState LargeSlidingStepper::predict(const Step& step) const {
  const Loads& loads = system_.structure.loads;
  LargeSlidingState guess = now_;
  if (step.is_ramp) {
    guess.load_state = {0, step.end, step.end * loads.amplitudes(0)};
  } else {
    const double fraction = is_sudden_ && now_.load_state.motion_fraction < 1 ? step.end / step.stop : 1;
    guess.load_state = {guess.time = step.end, fraction, loads.amplitudes(step.end)};
    for (int p = 0; p < count(loads.patterns); ++p) {
      if (loads.patterns[p].role == Loads::Role::displacement) guess.load_state.amplitudes[p] *= fraction;
    }
    guess.viscous_factor = step.length / (step.length + system_.model.setup.relaxation_time);
  }
  system_.body_frames.follow(guess.load_state, guess.pose);
  guess.pose.free += step.length * rate_;
  system_.body_frames.place(guess.pose);
  return guess;
}

Attempt LargeSlidingStepper::attempt(const Step& step) {
  LargeSlidingState guess = predict(step);
  if (const double motion = system_.strides.excess(now_.pose, guess.pose); motion > 1 && step.can_shorten)
    return {.motion = motion};
  const bool wears = !step.is_ramp || system_.model.setup.initial_state != InitialState::equilibrium;
  Attempt attempt = Search(*this, now_, std::move(guess), wears, step.must_converge).run();
  if (attempt.state == nullptr) {
    rate_.setZero();
  } else {
    attempt.motion =
        std::max(system_.strides.excess(now_.pose, next_.pose), travel_parts_ * zone_excess(system_, now_.pose, next_));
  }
  return attempt;
}

void LargeSlidingStepper::accept(const Step& step, bool jumped) {
  const bool ends_ramp = step.is_ramp && step.end == 1;
  rate_ = (jumped || ends_ramp ? 0 : 1 / step.length) * (next_.pose.free - now_.pose.free);
  now_ = std::move(next_);
}

}  // namespace sgbem
