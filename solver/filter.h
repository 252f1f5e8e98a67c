#pragma once

#include "solver/api/data_set.h"
#include "solver/model/schema.h"
#include "solver/solve.h"

// The public interface for front ends: every filter and reader of the reference, on plain arrays. A front end only
// copies properties and arrays. solver/sgbem.h offers the same in C.
namespace sgbem {

/// Returns the set-up that an input stores in its field arrays SGBEM_<Property>. It is empty for an unknown file
/// format.
Properties stored_setup(const std::vector<DataSet>& blocks);

/// Returns that set-up as pairs of a property's name and one of its cells.
Table stored_pairs(const std::vector<DataSet>& blocks);

/// Returns the number that stored cells give a property. Throws an `Error` that tells the user if they give none.
double stored_number(const std::string& property, const Table& cells);

/// Returns the shortest cell that reads back as exactly this number.
std::string number_cell(double value);

/// One thread at a time may use a filter. Separate filters are independent.
class Filter {
 public:
  /// Triangles that form a line of text, in units of the font size, with the baseline at y = 0.
  using Glyphs = std::vector<std::array<Vec2, 3>>;

  /// `name` is a key of `schema()`, such as "SGBEMContact". Throws for any other name.
  static std::unique_ptr<Filter> create(const std::string& name);

  Filter(const Filter&) = delete;
  Filter& operator=(const Filter&) = delete;
  virtual ~Filter() = default;

  /// Sets the input: one data set, or the blocks of a composite one.
  void set_input(std::vector<DataSet> blocks);
  /// Makes the next `output` read a file again, or repeat a solve that was stopped or has failed.
  void invalidate() { ++version_; }

  /// Returns the data on a port at a time, and computes only what is out of date. Unchanged data is the same object.
  /// Bad input throws nothing: it sets `error`, and the output is then empty or partial.
  std::shared_ptr<const DataSet> output(int port, double time = 0);
  /// Returns a read-only property, such as "Summary" or "EstimatedError". Throws if the filter has none of that name.
  virtual Array information(const std::string& name);

  const std::vector<std::string> ports;  ///< the names of the output ports
  Properties properties;
  std::string error;     ///< the error message of the last run, or empty
  std::string warnings;  ///< the warnings of the last run, one on each line
  bool stopped = false;  ///< whether `on_progress` stopped the last run

  // An optional callback. Receives the fraction of the work that is done, and the name of its stage. Returning false
  // stops the run.
  std::function<bool(double fraction, const std::string& stage)> on_progress;
  /// Receives each error and warning once, when it arises.
  std::function<void(const std::string& message, bool is_error)> on_message;
  /// Draws the labels of the set-up picture. Without a font, their text is only in the cell array Label.
  std::function<Glyphs(const std::string& text)> font;

 protected:
  explicit Filter(std::vector<std::string> port_names) : ports(std::move(port_names)), outputs_(ports.size()) {}

  /// Brings one of `outputs_` up to date. By default it calls `execute` after each change.
  virtual void update(int port, double time);
  /// Fills all outputs. It may throw.
  virtual void execute(std::vector<DataSet>& /*outputs*/) {}

  /// Runs `work`, and returns the message of its exception, or an empty text.
  static std::string attempt(const std::function<void()>& work);
  void report(const std::string& message);
  void warn(const std::string& message);
  /// Calls `on_progress`, and returns whether the run may continue.
  bool proceed(double fraction, const std::string& stage = "");

  std::vector<DataSet> input_;
  int input_version_ = 0;  ///< increases with each new input
  int version_ = 1;        ///< increases with each change of the input or the properties
  std::vector<std::shared_ptr<const DataSet>> outputs_;

 private:
  Properties last_properties_;
  int executed_version_ = 0;
};

}  // namespace sgbem
