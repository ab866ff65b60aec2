#include "api/mixed/report.hpp"

namespace annuli::mixed {

void report_fit(Report& report, std::size_t candidate) {
  const Tagged& tagged = report.tagged();
  const Solution& solution = report.solution;
  Result& result = report.result;
  result.converged = solution.converged;
  const bool stocks = report.of_stocks();
  result.statistics = {{"n", stocks ? Cell(tagged.lengths()) : Cell(tagged.fish.size())},
                       {"lengths", tagged.lengths()},
                       {"recaptured", stocks ? Cell() : Cell(report.recaptured())},
                       {"stocks", stocks ? Cell(tagged.fish.size()) : Cell()},
                       {"df", stocks ? Cell(degrees_of_freedom(*report.problem().design)) : Cell()},
                       {"model", report.options.ranked ? Cell(candidate + 1) : Cell()},
                       {"curve", report.curve()->name},
                       {"parameters", report.problem().size()},
                       {"logLik", solution.likelihood.log_likelihood()},
                       {"aic", solution.aic()},
                       {"integration", report.problem().by_quadrature ? "quadrature" : "laplace"}};
  result.skipped.push_back({"have a length of 0", tagged.zero_length_lines});
  for (const ChangingPredictor& changing : tagged.changing) {
    result.skipped.push_back({"belong to a tag whose " + changing.column + " changes", changing.lines});
  }
}

std::vector<std::string> terms_in_words(const StandardCurve* curve, const std::vector<Coefficient>& coefficients,
                                        bool levels) {
  std::vector<std::string> words;
  for (std::size_t k = 0; k < coefficients.size();) {
    const Coefficient& first = coefficients[k];
    std::vector<std::string> labels;
    for (;
         k < coefficients.size() && coefficients[k].term == first.term && coefficients[k].parameter == first.parameter;
         ++k) {
      if (levels && !coefficients[k].level.empty()) labels.push_back(coefficients[k].level);
    }
    words.push_back((first.term.empty() ? "" : first.term + " on ") + parameter_name(curve, first.parameter) +
                    (labels.empty() ? "" : " (" + listed(labels, 6) + ")"));
  }
  return words;
}

}  // namespace annuli::mixed
