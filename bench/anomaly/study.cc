// How well does spectral discrepancy find what was not in training?
//
//     crowdcheck_anomaly_study tracks DATA
//     crowdcheck_anomaly_study fashion FOLDER
//
// DATA has the recordings that docs/validation/anomalies.md names, and FOLDER the four files of Fashion-MNIST.
#include <cstdio>

#include "bench/anomaly/scorers.h"

int main(int count, char** arguments) {
  const std::vector<std::string> words(arguments + 1, arguments + count);
  if (words.size() != 2 || (words[0] != "tracks" && words[0] != "fashion")) {
    std::fputs("usage: crowdcheck_anomaly_study tracks DATA | fashion FOLDER\n", stderr);
    return 2;
  }
  try {
    (words[0] == "tracks" ? crowdcheck::anomaly_study::study_tracks
                          : crowdcheck::anomaly_study::study_fashion)(words[1]);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 2;
  }
  return 0;
}
