// Adapts a model of the public interface, which steps one run at a time, to the checker's batches of runs.
#pragma once

#include <vector>

#include "checker/model.h"
#include "crowdcheck/model.h"

namespace crowdcheck::v1 {

class ModelAdapter final : public crowdcheck::Model, logic::Vocabulary {
 public:
  // `model` outlives it. Throws Error for a signature that makes no sense.
  explicit ModelAdapter(const v1::Model& model);

  [[nodiscard]] const logic::Vocabulary& vocabulary() const override { return *this; }
  [[nodiscard]] double step() const override { return signature_.step; }
  [[nodiscard]] std::optional<double> duration() const override { return signature_.duration; }
  [[nodiscard]] std::unique_ptr<Batch> make_batch() const override;
  [[nodiscard]] const std::string& kind() const { return signature_.kind; }

 private:
  void add_names(const std::vector<std::string>& names, logic::Sorts sort);
  [[nodiscard]] const std::vector<logic::Entity>& entities() const override { return entities_; }
  [[nodiscard]] const std::vector<logic::Function>& functions() const override { return functions_; }
  [[nodiscard]] logic::Entity resolve(const logic::Function& function, std::string_view label) const override;

  const v1::Model& model_;
  Signature signature_;
  std::vector<logic::Entity> entities_;
  std::vector<logic::Function> functions_;
};

}  // namespace crowdcheck::v1
