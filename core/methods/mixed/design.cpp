#include "methods/mixed/design.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "data/messages.hpp"
#include "data/moments.hpp"
#include "numerics/trust_region.hpp"

namespace annuli::mixed {
namespace {

constexpr int kNoColumn = -1;

// A term gives each pattern at most one value that is not 0.
struct CodedTerm {
  std::vector<int> column;
  std::vector<double> value;
};

bool has_term(const Terms& terms, const Term& wanted) {
  return wanted.empty() || std::any_of(terms.begin(), terms.end(), [&](const Term& term) {
           return std::is_permutation(term.begin(), term.end(), wanted.begin(), wanted.end());
         });
}

Term without(Term term, std::size_t column) {
  std::erase(term, column);
  return term;
}

bool has_all_margins(const Terms& terms, const Term& term) {
  return has_term(terms, term) && std::all_of(term.begin(), term.end(), [&](std::size_t column) {
           return has_all_margins(terms, without(term, column));
         });
}

std::uint32_t best_observed(const Tagged& tagged, const Classes& classes) {
  std::vector<double> lengths(classes.example.size());
  for (std::size_t fish = 0; fish < tagged.fish.size(); ++fish)
    lengths[classes.of_fish[fish]] += tagged.total_of(tagged.fish[fish]).fish;
  return classes.example[std::max_element(lengths.begin(), lengths.end()) - lengths.begin()];
}

std::string joined(const Term& term, const std::function<std::string(std::size_t)>& text_of) {
  std::string text;
  for (const std::size_t column : term) text += (text.empty() ? "" : ":") + text_of(column);
  return text;
}

// Centring only aids the arithmetic, so it is done where the other terms make it leave the model as it is.
bool is_centred(const Tagged& tagged, const Terms& terms, const Term& term, std::size_t column) {
  return !tagged.predictors[column].is_category() && has_all_margins(terms, without(term, column));
}

Moments moments_of_column(const Column& column) {
  Moments moments;
  for (const double value : column.values) moments.add(value);
  return moments;
}

// A term's coefficients hold where the larger terms that contain it vanish: at the means of the numbers that they add.
std::string centre_of(const Tagged& tagged, const Terms& terms, const Term& term) {
  std::set<std::size_t> centred;
  for (const Term& larger : terms) {
    const Term added = std::accumulate(term.begin(), term.end(), larger, without);
    if (added.size() + term.size() != larger.size()) continue;
    for (const std::size_t column : added) {
      if (is_centred(tagged, terms, larger, column)) centred.insert(column);
    }
  }
  std::string text;
  for (const std::size_t index : centred) {
    const Column& column = tagged.predictors[index];
    text += (text.empty() ? "" : ", ") + column.name + " = " + show(moments_of_column(column).mean, 7);
  }
  return text;
}

// Multiplies the term's values by a column of numbers, and gives the unit.
double multiply_by(const Column& column, bool centre, const Classes& patterns, CodedTerm& coded) {
  const Moments moments = moments_of_column(column);
  const double origin = centre ? moments.mean : 0;
  const double spread = std::hypot(std::sqrt(moments.squares / moments.weight), moments.mean - origin);
  const double unit = spread > 0 ? spread : 1;
  for (std::size_t pattern = 0; pattern < coded.value.size(); ++pattern) {
    coded.value[pattern] *= (column.values[patterns.example[pattern]] - origin) / unit;
  }
  return unit;
}

CodedTerm code_term(const Tagged& tagged, const Terms& terms, const Term& term, int parameter, Design& design) {
  CodedTerm coded{{}, std::vector<double>(design.size(), 1)};
  Term categories;
  std::map<std::size_t, double> baselines;  // Of the categories whose baseline a smaller term already covers.
  double unit = 1;
  for (const std::size_t index : term) {
    const Column& column = tagged.predictors[index];
    if (!column.is_category()) {
      unit *= multiply_by(column, is_centred(tagged, terms, term, index), design.patterns, coded);
      continue;
    }
    categories.push_back(index);
    if (has_term(terms, without(term, index))) {
      baselines[index] = column.values[best_observed(tagged, classes_by(tagged, {index}))];
    }
  }
  const Classes cells = classes_by(tagged, categories);
  const bool sums_to_intercept = !term.empty() && baselines.empty() && categories == term;
  const std::size_t baseline_cell = sums_to_intercept ? best_observed(tagged, cells) : tagged.fish.size();
  const std::string name = joined(term, [&](std::size_t column) { return tagged.predictors[column].name; });
  const std::string centre = centre_of(tagged, terms, term);
  const std::size_t before = design.coefficients.size();
  std::vector<int> column_of_cell;
  for (const std::uint32_t fish : cells.example) {
    const auto at_baseline = [&](const auto& baseline) {
      return tagged.predictors[baseline.first].values[fish] == baseline.second;
    };
    if (fish == baseline_cell || std::any_of(baselines.begin(), baselines.end(), at_baseline)) {
      column_of_cell.push_back(kNoColumn);
      continue;
    }
    if (design.coefficients.size() == kMostCoefficients) {
      throw Refusal("With the predictor " + name + " (" + counted(cells.example.size(), "level", "levels") +
                    ") the model has more than " + show(kMostCoefficients) +
                    " coefficients, which is the limit. Merge levels, or use fewer predictors.");
    }
    const auto label = [&](std::size_t column) {
      return tagged.predictors[column].labels[static_cast<std::size_t>(tagged.predictors[column].values[fish])];
    };
    column_of_cell.push_back(static_cast<int>(design.coefficients.size()));
    design.coefficients.push_back({parameter, name, joined(categories, label), unit, centre});
    design.coefficients.back().is_slope = categories != term;
    if (term.size() == 1 && !categories.empty()) {
      design.coefficients.back().baseline =
          tagged.predictors[term[0]].labels[static_cast<std::size_t>(baselines[term[0]])];
    }
  }
  if (design.coefficients.size() == before) design.aliased.push_back({parameter, name, "", unit});
  for (const std::uint32_t fish : design.patterns.example) coded.column.push_back(column_of_cell[cells.of_fish[fish]]);
  return coded;
}

// "Upper, F": the levels for which the intercept stands.
std::string baseline_of(const Tagged& tagged, const Terms& terms) {
  std::string text;
  for (const Term& term : terms) {
    if (term.size() != 1 || !tagged.predictors[term[0]].is_category()) continue;
    const Column& column = tagged.predictors[term[0]];
    const double level = column.values[best_observed(tagged, classes_by(tagged, term))];
    text += (text.empty() ? "" : ", ") + column.labels[static_cast<std::size_t>(level)];
  }
  return text;
}

Eigen::MatrixXd gram_of(const Design& design) {
  const auto size = static_cast<Eigen::Index>(design.coefficients.size());
  Eigen::MatrixXd gram = Eigen::MatrixXd::Zero(size, size);
  for (std::size_t pattern = 0; pattern < design.size(); ++pattern) {
    for (const Entry& a : design.row(pattern)) {
      for (const Entry& b : design.row(pattern)) {
        if (a.parameter == b.parameter) gram(a.coefficient, b.coefficient) += a.value * b.value;
      }
    }
  }
  return gram / static_cast<double>(design.size());
}

// Gaussian elimination in the order given: a column of which the earlier ones leave nothing is aliased.
void drop_aliased(Design& design) {
  // The share of a column's sum of squares that must be left, to be more than rounding error.
  constexpr double kAliasTolerance = 1e-10;
  const Eigen::MatrixXd gram = gram_of(design);
  Eigen::MatrixXd rest = gram;
  std::vector<Coefficient> kept;
  std::vector<int> renumbered;
  for (Eigen::Index k = 0; k < gram.rows(); ++k) {
    const bool independent = rest(k, k) > kAliasTolerance * gram(k, k);
    renumbered.push_back(independent ? static_cast<int>(kept.size()) : kNoColumn);
    (independent ? kept : design.aliased).push_back(design.coefficients[k]);
    for (Eigen::Index j = k + 1; independent && j < gram.rows(); ++j)
      rest.col(j) -= rest(k, j) / rest(k, k) * rest.col(k);
  }
  std::vector<Entry> entries;
  std::vector<std::uint32_t> starts{0};
  for (std::size_t pattern = 0; pattern < design.size(); ++pattern) {
    for (const Entry& entry : design.row(pattern)) {
      const int column = renumbered[entry.coefficient];
      if (column != kNoColumn) entries.push_back({static_cast<std::uint16_t>(column), entry.parameter, entry.value});
    }
    starts.push_back(entries.size());
  }
  design.coefficients = std::move(kept);
  design.entries = std::move(entries);
  design.starts = std::move(starts);
  design.gram = gram_of(design);
}

}  // namespace

Classes classes_by(const Tagged& tagged, const std::vector<std::size_t>& columns) {
  Classes classes{std::vector<std::uint32_t>(tagged.fish.size()), {0}};
  for (const std::size_t column : columns) {
    const std::vector<double>& values = tagged.predictors[column].values;
    struct Class {
      std::uint32_t example;
      std::uint32_t number;
    };
    std::map<std::pair<std::uint32_t, double>, Class> split;
    std::vector<const Class*> of_fish;
    of_fish.reserve(values.size());
    for (std::uint32_t fish = 0; fish < values.size(); ++fish) {
      of_fish.push_back(&split.try_emplace({classes.of_fish[fish], values[fish]}, Class{fish, 0}).first->second);
    }
    classes.example.clear();
    for (auto& [key, found] : split) {
      found.number = classes.example.size();
      classes.example.push_back(found.example);
    }
    for (std::size_t fish = 0; fish < values.size(); ++fish) classes.of_fish[fish] = of_fish[fish]->number;
  }
  return classes;
}

std::vector<std::size_t> columns_in(const std::array<Terms, 3>& terms) {
  std::vector<std::size_t> columns;
  for (const Terms& list : terms) {
    for (const Term& term : list) {
      for (const std::size_t column : term) {
        if (std::find(columns.begin(), columns.end(), column) == columns.end()) columns.push_back(column);
      }
    }
  }
  return columns;
}

Design make_design(const Tagged& tagged, const std::array<Terms, 3>& terms) {
  Design design;
  design.patterns = classes_by(tagged, columns_in(terms));
  std::vector<CodedTerm> coded;
  for (int parameter = 0; parameter < 3; ++parameter) {
    Terms ordered = terms[parameter];
    ordered.emplace_back();
    std::stable_sort(ordered.begin(), ordered.end(), [](const Term& a, const Term& b) { return a.size() < b.size(); });
    const std::size_t intercept = design.coefficients.size();
    for (const Term& term : ordered) coded.push_back(code_term(tagged, ordered, term, parameter, design));
    design.coefficients[intercept].level = baseline_of(tagged, ordered);
  }
  design.starts.push_back(0);
  for (std::size_t pattern = 0; pattern < design.size(); ++pattern) {
    for (const CodedTerm& term : coded) {
      const int column = term.column[pattern];
      if (column == kNoColumn) continue;
      design.entries.push_back({static_cast<std::uint16_t>(column),
                                static_cast<std::uint16_t>(design.coefficients[column].parameter),
                                term.value[pattern]});
    }
    design.starts.push_back(design.entries.size());
  }
  drop_aliased(design);
  return design;
}

Eigen::VectorXd closest_coefficients(const Design& design, const std::function<Eigen::Vector3d(std::size_t)>& wanted) {
  Eigen::VectorXd moments = Eigen::VectorXd::Zero(design.gram.rows());
  for (std::size_t pattern = 0; pattern < design.size(); ++pattern) {
    const Eigen::Vector3d target = wanted(design.patterns.example[pattern]);
    for (const Entry& entry : design.row(pattern)) moments[entry.coefficient] += entry.value * target[entry.parameter];
  }
  return solve_positive(design.gram, moments / static_cast<double>(design.size())).value();
}

// Tests one generic combination of the smaller design's columns, which is in the span only if they all are. The sines
// serve as irregular weights that need no seed.
bool spans(const Design& larger, const Design& smaller) {
  // Far above rounding error, and far below the weights.
  constexpr double kResidualTolerance = 1e-5;
  Eigen::VectorXd weights(smaller.gram.rows());
  for (Eigen::Index k = 0; k < weights.size(); ++k) weights[k] = 2 + std::sin(static_cast<double>(k * k + 1));
  const auto wanted = [&](std::size_t fish) { return typical(smaller.row(smaller.patterns.of_fish[fish]), weights); };
  const Eigen::VectorXd closest = closest_coefficients(larger, wanted);
  for (std::size_t fish = 0; fish < larger.patterns.of_fish.size(); ++fish) {
    if ((typical(larger.row(larger.patterns.of_fish[fish]), closest) - wanted(fish)).norm() > kResidualTolerance)
      return false;
  }
  return true;
}

}  // namespace annuli::mixed
