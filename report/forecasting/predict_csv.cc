// The CSV files of `predict`: sampled futures, and occupancy maps.
#include <fmt/core.h>

#include <cmath>
#include <iterator>

#include "io/files/delimited_text.h"
#include "report/forecasting/predict_report.h"

namespace crowdcheck::report {

// Adding zero turns -0 into 0.
double round_predicted_coordinate(double metres) { return std::round(metres * 1e4) / 1e4 + 0.0; }

void write_samples_csv(const PredictReport& report, const std::function<void(std::string_view)>& write) {
  write(report.has_modes ? "sample,time,id,x,y,weight\n" : "sample,time,id,x,y\n");
  for (size_t sample = 0; sample < report.samples.size(); ++sample) {
    for (size_t time = 0; time < report.times.size(); ++time) {
      std::string text;
      for (const PredictedTrajectory& path : report.samples[sample]) {
        if (time < path.first_time || time - path.first_time >= path.points.size()) continue;
        const Vec2 at = path.points[time - path.first_time];
        fmt::format_to(std::back_inserter(text), "{},{},{},{},{}", sample, report.times[time],
                       io::encode_name_cell(path.id), round_predicted_coordinate(at.x),
                       round_predicted_coordinate(at.y));
        text += path.weight ? fmt::format(",{}\n", *path.weight) : "\n";
      }
      write(text);
    }
  }
}

void write_occupancy_csv(const OccupancyMaps& occupancy, std::span<const double> times,
                         const std::function<void(std::string_view)>& write) {
  write("time,x,y,probability,density\n");
  for (size_t time = 0; time < times.size(); ++time) {
    for (const OccupiedCell& cell : occupancy.maps[time]) {
      write(fmt::format("{},{},{},{:.6g},{:.6g}\n", times[time], round_predicted_coordinate(cell.centre.x),
                        round_predicted_coordinate(cell.centre.y), cell.probability, cell.density));
    }
  }
}

}  // namespace crowdcheck::report
