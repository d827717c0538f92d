// Computes every score of a forecast against what then happened, and averages them. Lengths are in metres, and lower is
// better. ADE and FDE are the average and final displacement errors, NLP the negative log-probability, MHD the modified
// Hausdorff distance, and DTW the dynamic time warping distance.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "base/random.h"
#include "models/prediction/forecast_windows.h"
#include "models/prediction/scoring/density_map.h"
#include "models/prediction/scoring/reliability.h"
#include "models/prediction/scoring/trajectory_scores.h"

namespace crowdcheck {

inline constexpr size_t kBestOf = 20;
inline constexpr double kCollisionMetres = 0.2;  // The distance between the centres of two scored people.
inline constexpr std::array kCoverageLevels = {0.5, 0.9, 0.99};

// Calibration is measured on two events. In a close pass, a scored person who starts more than kFarMetres away comes
// within kCloseMetres. In an end-point event, a person ends within one of kEndPointRadii of where the straight line
// puts them.
inline constexpr double kFarMetres = 1.5;
inline constexpr double kCloseMetres = 1;
inline constexpr std::array kEndPointRadii = {0.5, 1.0, 2.0};

// The scores that a forecast would have if it ended at one of its times.
struct HorizonScores {
  double ade = 0;
  double fde = 0;
  double nlp = 0;
  double mhd = 0;
  // Whether the truth is then in the disc round the single prediction that holds each of kCoverageLevels of the runs.
  std::array<double, kCoverageLevels.size()> coverage{};
};

// The scores' means over person-windows. The single prediction is the one mode that all the runs are clustered into.
struct ForecastScores {
  double ade = 0;
  double fde = 0;
  // The best of the first kBestOf runs, chosen separately for each person and for ADE and FDE.
  double samples_ade = 0;
  double samples_fde = 0;
  double modes_ade = 0;  // The best of kBestOf modes.
  double modes_fde = 0;
  double dtw = 0;
  double mhd = 0;
  double nlp = 0;  // This and the next are averaged over the times.
  double energy = 0;
  double collision_rate = 0;
  double samples_collision_rate = 0;
  double true_collision_rate = 0;
  // The distance between the whole scene's density maps, from the first kBestOf runs.
  double density_distance = 0;
  std::vector<HorizonScores> horizons;
  Reliability close_pass;
  Reliability end_point;

  // Adds all of the other's scores, times `weight`, except the two reliabilities.
  void add_weighted(const ForecastScores& other, double weight);
};

struct ScoreField {
  std::string_view name;
  double ForecastScores::*member;
};

inline constexpr auto kScoreFields =
    std::to_array<ScoreField>({{"ade", &ForecastScores::ade},
                               {"fde", &ForecastScores::fde},
                               {"samples_ade", &ForecastScores::samples_ade},
                               {"samples_fde", &ForecastScores::samples_fde},
                               {"modes_ade", &ForecastScores::modes_ade},
                               {"modes_fde", &ForecastScores::modes_fde},
                               {"dtw", &ForecastScores::dtw},
                               {"mhd", &ForecastScores::mhd},
                               {"nlp", &ForecastScores::nlp},
                               {"energy", &ForecastScores::energy},
                               {"collision_rate", &ForecastScores::collision_rate},
                               {"samples_collision_rate", &ForecastScores::samples_collision_rate},
                               {"true_collision_rate", &ForecastScores::true_collision_rate},
                               {"density_distance", &ForecastScores::density_distance}});

// Returns the baseline forecast, in which a person keeps the velocity of their last kPaceSeconds.
std::vector<Vec2> straight_line_forecast(const Person& person, double interval_seconds, size_t times);

// Accumulates the scores of forecast windows.
class ScoreAccumulator {
 public:
  // `forecasts` has an entry for each of the window's ground truths. Each is [run][time], with the same number of runs.
  void add(const ForecastWindow& window, std::span<const TrajectoryView> forecasts, double interval_seconds,
           RandomWords key);
  void add(const ScoreAccumulator& other);

  [[nodiscard]] size_t person_windows() const { return person_windows_; }
  [[nodiscard]] ForecastScores scores() const;  // There must be at least one person-window.

 private:
  size_t person_windows_ = 0;
  ForecastScores sums_;
  DensityMap predicted_density_;
  DensityMap true_density_;
};

// Returns the mean over scenes. Each scene counts the same, in the reliabilities too.
ForecastScores mean_scores(std::span<const ForecastScores> scenes);

}  // namespace crowdcheck
