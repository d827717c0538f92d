#include "bench/fit/logistic.h"

#include <Eigen/Cholesky>

namespace crowdcheck::fit {

std::vector<double> fit_logistic(std::span<const LabelledFeatures* const> sets, double ridge) {
  constexpr int kNewtonSteps = 15;
  const auto width = static_cast<Eigen::Index>(sets[0]->features.size() / sets[0]->labels.size());
  Eigen::VectorXd weights = Eigen::VectorXd::Zero(width);
  for (int step = 0; step < kNewtonSteps; ++step) {
    Eigen::VectorXd gradient = ridge * weights;
    Eigen::MatrixXd hessian = ridge * Eigen::MatrixXd::Identity(width, width);
    for (const LabelledFeatures* set : sets) {
      const double share = 1 / Eigen::VectorXd::Map(set->labels.data(), set->labels.size()).sum();
      for (size_t k = 0; k < set->labels.size(); ++k) {
        const auto x = Eigen::VectorXd::Map(&set->features[k * width], width);
        const double p = 1 / (1 + std::exp(-weights.dot(x)));
        gradient += share * (p - set->labels[k]) * x;
        hessian.noalias() += (share * p * (1 - p) * x).lazyProduct(x.transpose());
      }
    }
    weights -= hessian.ldlt().solve(gradient);
  }
  // The weights are rounded as they will be printed, so that those that are scored are those that go into the source.
  std::vector<double> rounded(width);
  for (Eigen::Index k = 0; k < width; ++k) rounded[k] = std::round(weights[k] * 1000) / 1000;
  return rounded;
}

}  // namespace crowdcheck::fit
