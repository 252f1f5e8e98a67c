#include <utility>

#include "solver/api/arrays.h"
#include "solver/api/filters.h"
#include "solver/api/output_arrays.h"
#include "solver/api/solid/solver.h"
#include "solver/base/text.h"
#include "solver/post/picture/preview.h"

namespace sgbem {
namespace {

/// SGBEMContact. It solves when the outline or the set-up has changed, and keeps the solution for all times. The port
/// Setup never needs a solve.
class ContactFilter final : public OutlineFilter {
 public:
  ContactFilter() : OutlineFilter({"Boundary", "Contact", "History", "Setup"}) {}

  Array information(const std::string& name) override {
    if (name == "Summary") return single_value(name, solution_ ? solution_->summary : "");
    if (name == "EstimatedError") return single_value(name, solution_ ? solution_->estimated_error : 0);
    if (name == "Errors") return make_array(name, errors());
    if (name == "SolveCount") return single_value(name, solves_);
    if (name == "FactorisationCount")
      return single_value(name, solver_.factorisations() + solid_solver_.factorisations());
    if (name == "TimestepValues") return make_array(name, output_times());
    if (name == "TagChoices") return make_array(name, tags_);
    if (name == "PickedEdge") return make_array(name, picked_edge());
    if (name == "Answer") return make_array(name, answer_query());
    if (name != "BodyChoices") return OutlineFilter::information(name);
    return make_array(name, count(body_numbers_), [&](int i) { return "body:" + std::to_string(body_numbers_[i]); });
  }

 private:
  enum Port { boundary, contact, history, picture };

  void update(int port, double time) override {
    if (port == picture) return draw();
    if (std::exchange(solved_version_, version_) != version_) solve();
    if (!solution_ || frame_key_ == std::pair(version_, time)) return;
    outputs_[boundary] = outputs_[contact] = outputs_[history] = nullptr;
    frame_key_ = {port == history ? 0 : version_, time};
    const std::string fault = attempt([&] {
      const double scale = properties.number("DeformationScale");
      const double period = properties.number("CyclePeriod");
      require(period >= 0, "CyclePeriod", period, "zero or a positive number");
      outputs_[history] = solution_->history;
      if (port == history) return;
      std::optional<std::array<DataSet, 2>> data = solution_->frame(time, period, scale, solved_cells_->text_tags);
      if (!data) return;
      for (const Port own : {boundary, contact}) outputs_[own] = std::make_shared<DataSet>(std::move((*data)[own]));
    });
    if (const std::string& message = fault.empty() ? solution_->failure : fault; message != error) report(message);
  }

  void solve() {
    std::shared_ptr<const CellInput> input;
    Setup setup;
    std::string fault = attempt([&] {
      input = cells();
      setup = properties.setup();
    });
    if (fault.empty() && solution_ && !stopped && input == solved_cells_ && setup == solved_setup_) return;
    solution_.reset();
    outputs_[boundary] = outputs_[contact] = outputs_[history] = nullptr;
    warnings.clear();
    stopped = false;
    for (const std::string& warning : input ? input->warnings : Table()) warn(warning);  // may explain `fault`
    if (!fault.empty()) return report(fault);
    solved_cells_ = input;
    solved_setup_ = setup;
    ++solves_;
    solver_.on_round = [this](int cycle, int elements) {
      stage_ = "Round " + std::to_string(cycle) + ", " + std::to_string(elements) + " elements";
    };
    solver_.on_error = [this](double so_far) { stage_ += ", error " + percent(so_far); };
    stage_.clear();
    fault = attempt([&] {
      const Solver::Progress progress = [&](double fraction) { return proceed(fraction, stage_); };
      solution_ = input->is_solid ? solid_solver_.solve(input->drawing, setup, progress)
                                  : plane_results(solver_.solve(input->drawing, setup, progress));
      if (on_progress && solution_->failure.empty()) on_progress(1, stage_);
      for (const std::string& warning : solution_->warnings) warn(warning);
    });
    report(fault.empty() ? solution_->failure : fault);
  }

  /// Updates the port Setup. Invalid input is left out of the picture silently, since solving reports the error.
  void draw() {
    if (std::exchange(drawn_version_, version_) == version_) return;
    auto input = std::make_shared<const CellInput>();
    if (!attempt([&] { input = cells(); }).empty())
      attempt([&] { input = std::make_shared<CellInput>(read_cells(input_, {})); });
    Setup setup = properties.setup(true);
    attempt([&] { setup = properties.setup(); });
    outputs_[picture] = nullptr;
    preview_.reset();
    tags_.clear();
    body_numbers_.clear();
    attempt([&] {
      if (input->is_solid) {
        solid::Preview own(input->drawing, setup);
        outputs_[picture] = std::make_shared<DataSet>(std::move(own.picture));
        std::tie(tags_, body_numbers_) = std::pair(own.tags, own.body_numbers);
        return;
      }
      const Preview& own = preview_.emplace(input->drawing, setup);
      outputs_[picture] = std::make_shared<DataSet>(picture_arrays(own.picture(), font));
      std::tie(tags_, body_numbers_) = std::pair(own.tags(), own.body_numbers());
    });
  }

  std::vector<double> output_times() const {
    std::vector<double> times;
    attempt([&] {  // invalid times give an empty list here; solving reports the error
      const Setup setup = properties.setup();
      check_times(setup);
      for (int step = 0; step <= setup.number_of_steps; ++step) times.push_back(setup.output_time(step));
    });
    return times;
  }

  /// The rows of: a history column or an array of stress, and its relative error.
  Table errors() const {
    Table rows;
    if (!solution_) return rows;
    for (const auto& [name, error] : solution_->errors) rows.insert(rows.end(), {name, exact_text(error)});
    return rows;
  }

  /// An error message or an empty text, and then the answer. The query is removed, so that it counts as no change.
  Table answer_query() {
    const Table query = properties.cells("Query");
    properties.erase("Query");
    if (query.empty()) return {};
    Table cells;
    const std::string fault = attempt([&] {
      if (query[0] == "Setup") return void(cells = setup_pairs());
      if (!solution_) throw Error(error.empty() ? "There is no solution yet." : error);
      cells = solution_->answer(query, properties.number("CyclePeriod"));
    });
    cells.insert(cells.begin(), fault);
    return cells;
  }

  /// The pairs of a property's name and one of its cells, for the properties that a model file can store.
  Table setup_pairs() const {
    Table pairs;
    for (const Property& property : schema().at("SGBEMContact")) {
      if (property.format == 0) continue;
      Table cells = properties.cells(property.name);
      if (property.type != Property::Type::table && property.type != Property::Type::text) {
        const double number = properties.number(property.name);
        cells = {property.choices.empty() ? exact_text(number) : property.choices[static_cast<int>(number)]};
      }
      for (const std::string& cell : cells) pairs.insert(pairs.end(), {property.name, cell});
    }
    return pairs;
  }

  /// The edge nearest to PickPoint: its tag or an empty text, an x and a y for EdgeNames, and the name of its body.
  Table picked_edge() const {
    const Table point = properties.cells("PickPoint");
    const auto coordinate = [&](int axis) { return plain_number(point[axis]).value_or(infinity); };
    const auto pick = preview_ && point.size() == 2 ? preview_->pick({coordinate(0), coordinate(1)}) : std::nullopt;
    if (!pick) return {};
    return {pick->tag, exact_text(pick->point.x), exact_text(pick->point.y), "body:" + std::to_string(pick->body)};
  }

  Solver solver_;
  solid::Solver solid_solver_;
  std::unique_ptr<Results> solution_;
  std::shared_ptr<const CellInput> solved_cells_;
  Setup solved_setup_;
  std::string stage_;
  int solves_ = 0;
  std::optional<Preview> preview_;  ///< of a plane model
  Table tags_;
  std::vector<int> body_numbers_;
  int solved_version_ = 0;
  int drawn_version_ = 0;
  std::pair<int, double> frame_key_;  ///< the version and the time of the ports Boundary and Contact
};

}  // namespace

std::unique_ptr<Filter> make_contact_filter() { return std::make_unique<ContactFilter>(); }

}  // namespace sgbem
