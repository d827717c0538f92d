// Every score of a forecast, against what then happened. Lengths are in metres, and lower is better.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "base/random.h"
#include "models/prediction/calibration.h"
#include "models/prediction/footfall.h"
#include "models/prediction/moments.h"
#include "models/prediction/path_scores.h"

namespace crowdcheck {

inline constexpr size_t kBestOf = 20;
inline constexpr double kCollisionMetres = 0.2;  // Between the centres of two people who are scored.
inline constexpr std::array kRegionLevels = {0.5, 0.9, 0.99};

// A close pass: a scored person who is now over kFarMetres away comes within kCloseMetres. An end point: someone ends
// within one of kEndRadii of where the straight line puts them.
inline constexpr double kFarMetres = 1.5;
inline constexpr double kCloseMetres = 1;
inline constexpr std::array kEndRadii = {0.5, 1.0, 2.0};

// As if the forecast had ended at one of its times.
struct HorizonScores {
  double ade = 0;
  double fde = 0;
  double nlp = 0;
  double mhd = 0;
  std::array<double, kRegionLevels.size()> coverage{};  // At that time, of discs round the single prediction.
};

// Means over person-windows. The single prediction is the one mode of all the runs.
struct ForecastScores {
  double ade = 0;
  double fde = 0;
  double samples_ade = 0;  // The best of the first kBestOf runs, chosen for each person and each of the two.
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
  double density_distance = 0;  // Of a whole scene, from the first kBestOf runs.
  std::vector<HorizonScores> horizons;
  Reliability close_pass;
  Reliability end_point;

  // All but the two reliabilities.
  void add_figures(const ForecastScores& other, double weight);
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

// Going on at the velocity of the last kPaceSeconds.
std::vector<Vec2> straight_line(const Person& person, double every, size_t times);

// Sums the scores of moments.
class ScoreSheet {
 public:
  // `forecasts` has an entry for each of the moment's truths: the same number of runs of that person, run after run.
  void add(const Moment& moment, std::span<const PathView> forecasts, double every, RandomWords key);
  void add(const ScoreSheet& other);

  [[nodiscard]] size_t windows() const { return windows_; }
  [[nodiscard]] ForecastScores scores() const;  // There must be a window.

 private:
  size_t windows_ = 0;
  ForecastScores sums_;
  Footfall predicted_;
  Footfall true_;
};

// Each scene counts the same, in the reliabilities too.
ForecastScores mean_scores(std::span<const ForecastScores> scenes);

}  // namespace crowdcheck
