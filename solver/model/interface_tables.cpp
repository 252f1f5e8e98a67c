#include "solver/model/pairs.h"

#include "solver/base/text.h"
#include "solver/model/table.h"

namespace sgbem {
namespace {

/// A bond's parameters must lie between the inverse of this value and this value, so that their products are finite.
constexpr double max_bond_parameter = 1e60;
/// The relative amount by which a bond stiffness may fall below its minimum, to allow for input rounded to six digits.
constexpr double stiffness_tolerance = 1e-6;

double read_positive(const Row& row, int column, const std::string& meaning, std::optional<double> blank = {}) {
  const double value = row.number(column, meaning, blank);
  if (!row.cells[column].empty())
    require(value > 1 / max_bond_parameter && value < max_bond_parameter, meaning, value,
            "a positive number, from 1e-60 to 1e60");
  return value;
}

std::string both_tags(const Row& row) {
  return "the tags " + in_quotes(row.cells[0]) + " and " + in_quotes(row.cells[1]);
}

class PairReader {
 public:
  PairReader(const std::vector<std::string>& tags, const Setup& setup) : tags_(tags), setup_(setup) {}

  std::vector<Pair> run() {
    read("Contacts", &PairReader::read_contact);
    read("Bonds", &PairReader::read_bond);
    read("BondStrengths", &PairReader::read_strength);
    read("ComplianceExponents", &PairReader::read_exponent);
    return std::move(pairs_);
  }

 private:
  using Tags = std::array<int, 2>;

  /// Reads a table whose first two columns are tags. Throws if two rows have the same two tags, in either order.
  void read(const std::string& name, void (PairReader::*read_row)(const Row&, Tags)) {
    std::map<std::pair<int, int>, int> rows;
    for_each_row(name, setup_.*setup_tables.at(name), [&](const Row& row) {
      const Tags named{find_tag(tags_, row.cells[0]), find_tag(tags_, row.cells[1])};
      if (const auto [earlier, is_new] = rows.emplace(std::minmax(named[0], named[1]), row.index); !is_new) {
        throw Error(both_tags(row) + " are already paired in row " + std::to_string(earlier->second + 1) +
                    ". Remove one of the two rows.");
      }
      (this->*read_row)(row, named);
    });
  }

  Pair* pair_of(Tags named) {
    const auto has_tags = [&](const Pair& pair) { return std::ranges::is_permutation(named, pair.tags); };
    const auto found = std::ranges::find_if(pairs_, has_tags);
    return found == pairs_.end() ? nullptr : &*found;
  }

  void read_contact(const Row& row, Tags named) {
    const double friction = row.non_negative(2, "the friction coefficient", setup_.friction_coefficient);
    const double stiffness = row.non_negative(3, "the normal stiffness", setup_.normal_stiffness);
    pairs_.push_back({row.index, row.place, named, friction, stiffness, {tags_[named[0]], tags_[named[1]]}});
  }

  void read_bond(const Row& row, Tags named) {
    if (row.non_negative(2, "the normal stiffness", infinity) == 0)
      throw Error("the normal stiffness is 0, which would glue nothing. Leave it blank for a perfect bond.");
    const bool slides = row.non_negative(3, "the shear stiffness", infinity) == 0;
    const Bond bond{{read_positive(row, 2, "the normal stiffness", infinity),
                     slides ? 0 : read_positive(row, 3, "the shear stiffness", infinity)}};
    Pair* pair = pair_of(named);
    if (pair == nullptr) {
      pair = &add_bond(setup_, named, pairs_);
      pair->place = row.place;
      pair->names = {tags_[named[0]], tags_[named[1]]};
    }
    pair->bond = bond;
  }

  void read_strength(const Row& row, Tags named) {
    Pair* pair = pair_of(named);
    if (pair == nullptr || !pair->bond) throw Error(both_tags(row) + " are in no row of Bonds. Glue them there first.");
    Bond& bond = *pair->bond;
    bond.strength[0] = read_positive(row, 2, "the strength");
    bond.toughness[0] = read_positive(row, 3, "the toughness");
    bond.strength[1] = read_positive(row, 4, "the shear strength", bond.strength[0]);
    bond.toughness[1] = read_positive(row, 5, "the shear toughness", bond.toughness[0]);
    for (int mode = 0; mode < (bond.slides() ? 1 : 2); ++mode) {
      const double minimum = bond.strength[mode] / bond.reach(mode);
      if (bond.stiffness[mode] >= (1 - stiffness_tolerance) * minimum) continue;
      throw Error(std::string("the bond's ") + (mode == 0 ? "normal" : "shear") + " stiffness of " +
                  to_text(bond.stiffness[mode]) + " is below strength^2 / (2 toughness) = " + to_text(minimum) +
                  ", so it would store more than its toughness before it starts to break. Raise the stiffness in "
                  "Bonds or the toughness, or lower the strength.");
    }
  }

  void read_exponent(const Row& row, Tags named) {
    Pair* pair = pair_of(named);
    if (pair == nullptr) throw Error(both_tags(row) + " are in no row of Contacts. Pair them there first.");
    pair->exponent = row.number(2, "the exponent");
    require(pair->exponent >= 1, "the exponent", pair->exponent, "at least 1");
    if (pair->exponent > 1 && pair->stiffness == 0) {
      throw Error("an exponent above 1 needs a normal stiffness, but " + both_tags(row) +
                  " are in hard contact. Give one in their row of Contacts, or in NormalStiffness." +
                  (pair->bond ? " The exponent applies to the broken faces of the bond, and not to its glue." : ""));
    }
  }

  const std::vector<std::string>& tags_;
  const Setup& setup_;
  std::vector<Pair> pairs_;
};

}  // namespace

std::vector<Pair> read_pairs(const std::vector<std::string>& tags, const Setup& setup) {
  return PairReader(tags, setup).run();
}

Pair& add_bond(const Setup& setup, std::array<int, 2> tags, std::vector<Pair>& pairs) {
  return pairs.emplace_back(Pair{.row = pairs.empty() ? 0 : pairs.back().row + 1,
                                 .tags = tags,
                                 .friction = setup.friction_coefficient,
                                 .stiffness = setup.normal_stiffness,
                                 .bond = Bond()});
}

void add_material_bond(const Setup& setup, int tag, std::pair<int, int> numbers, std::vector<Pair>& pairs) {
  const std::array ends{std::to_string(numbers.first), std::to_string(numbers.second)};
  Pair& pair = add_bond(setup, {tag, tag}, pairs);
  pair.place = "The bond of bodies " + ends[0] + " and " + ends[1];
  pair.names = {"bond" + ends[0], "bond" + ends[1]};
}

}  // namespace sgbem
