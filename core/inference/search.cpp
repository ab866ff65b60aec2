#include "inference/search.hpp"

#include "data/estimate.hpp"

namespace annuli::inference {
namespace {

// In log-likelihood.
constexpr double kSamePeak = 1e-3;

bool is_fixed(const Link& link) { return link.least == link.most; }

}  // namespace

bool Maximum::is_on_bound(int place) const {
  const Link& link = likelihood->links()[place];
  return !is_fixed(link) && !link.is_infinite(point[place]) &&
         (point[place] == link.least || point[place] == link.most);
}

int Maximum::parameters() const {
  const std::vector<Link>& links = likelihood->links();
  return static_cast<int>(links.size() - std::count_if(links.begin(), links.end(), is_fixed));
}

LocalMaximum local_maximum(const Objective& objective, const Eigen::VectorXd& start, double tolerance) {
  const Descent descent = descend(objective, start, {.tolerance = tolerance, .patience = kLongPatience});
  return {descent.best, -descent.least, descent.converged};
}

std::vector<LocalMaximum> peaks_from(const Likelihood& likelihood, const std::vector<std::vector<double>>& starts) {
  const Objective objective = likelihood.objective();
  const std::vector<Link>& links = likelihood.links();
  const auto size = static_cast<Eigen::Index>(links.size());
  std::vector<LocalMaximum> peaks;
  for (const std::vector<double>& start : starts) {
    Eigen::VectorXd point(size);
    for (Eigen::Index k = 0; k < size; ++k) point[k] = links[k].nearest(start[k]);
    peaks.push_back(local_maximum(objective, point, likelihood.tolerance));
  }
  // Of two searches that reach the same peak, one that converged is the better.
  const auto height = [](const LocalMaximum& peak) { return peak.log_likelihood + peak.converged * kSamePeak; };
  std::stable_sort(peaks.begin(), peaks.end(), [&](const auto& a, const auto& b) { return height(a) > height(b); });

  std::vector<LocalMaximum> distinct{peaks.front()};
  for (const LocalMaximum& peak : peaks) {
    if (peak.converged && peak.log_likelihood <= distinct.back().log_likelihood - kSamePeak) distinct.push_back(peak);
  }
  return distinct;
}

Maximum maximise(const Likelihood& likelihood, const std::vector<std::vector<double>>& starts) {
  const std::vector<Link>& links = likelihood.links();
  const auto size = static_cast<Eigen::Index>(links.size());
  const std::vector<LocalMaximum> peaks = peaks_from(likelihood, starts);
  Maximum maximum{
      peaks.front(), &likelihood, {Eigen::MatrixXd::Constant(size, size, kNone)}, {peaks.begin() + 1, peaks.end()}};
  if (!maximum.converged) return maximum;
  std::vector<bool> free(size);
  for (int k = 0; k < size; ++k) free[k] = !is_fixed(links[k]) && !maximum.is_on_bound(k);
  maximum.covariance = inverse_information(likelihood.objective().expand(maximum.point).hessian, free);
  return maximum;
}

}  // namespace annuli::inference
