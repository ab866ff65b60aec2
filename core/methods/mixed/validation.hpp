// How well a fish's later lengths are predicted from its first, by a model that never saw them.
#pragma once

#include "methods/mixed/prediction.hpp"

namespace annuli::mixed {

inline constexpr std::uint32_t kFewestCaptures = 3;
inline constexpr double kHeldOutShare = 0.3;

// In the user's units.
struct HeldOutLength {
  std::size_t fish;
  std::size_t capture;  // An index into Tagged::captures.
  double observed;
  double predicted;
  double lower;
  double upper;
};

struct ValidationScore {
  double converged;
  double fish;
  double lengths;
  double r2;
  double typical_r2;  // Of the curve of the fish's group, which ignores its first length.
  double rmse;
  double typical_rmse;
  double largest_error;
  double coverage;
};

struct Replicate {
  ValidationScore score;
  std::vector<HeldOutLength> sample;  // Evenly chosen from those predicted.
  std::vector<HeldOutLength> worst;   // The worst length of each of the worst-predicted fish.
};

std::size_t fish_to_validate(const Tagged& tagged);

// The fish held out depend on the seed and the replicate's number alone, so every model is tried on the same ones.
// There must be a fish to validate.
Replicate validate(const Problem& problem, const Eigen::VectorXd& optimum, double level, std::uint64_t seed,
                   std::size_t replicate, std::size_t sample_size);

// At most `most` fish, each once, the worst first.
std::vector<HeldOutLength> worst_predicted(std::vector<HeldOutLength> lengths, std::size_t most);

// The same over all the replicates.
std::vector<HeldOutLength> worst_of(const std::vector<Replicate>& replicates);

// Over the replicates that converged.
struct ValidationSummary {
  ValidationScore mean;  // But `largest_error` is the largest, and `converged` a count.
  double r2_sd;
};
ValidationSummary summarise(const std::vector<ValidationScore>& scores);

inline constexpr std::size_t kWorstListed = 10;

}  // namespace annuli::mixed
