#include "training/detector/classifier.h"

#include <ATen/CPUGeneratorImpl.h>

#include "models/sensing/anomaly/spectral_discrepancy.h"
#include "training/layers.h"

namespace crowdcheck::training {
namespace {

using sensing::kSpectralFeatures;

constexpr double kDropout = 0.2;
constexpr float kRadialSharpness = 2;
constexpr int64_t kBatchSize = 128;
constexpr int64_t kInferenceBatchSize = 4096;  // The batch size where no gradient is needed.
constexpr double kMaxClassifierGradientNorm = 1;

// Stream 0 is for what is drawn once, and each epoch has one of the streams after it.
at::Generator classifier_generator(uint64_t seed, int stream) {
  return at::make_generator<at::CPUGeneratorImpl>(run_key(seed, static_cast<uint64_t>(stream))[0]);
}

at::Tensor dropout_mask(at::IntArrayRef shape, const at::Generator& generator) {
  return at::rand(shape, generator).ge(kDropout).to(at::kFloat) / (1 - kDropout);
}

at::Tensor inputs_of(const LabelledExamples& examples) {
  return rows_of(examples.values, static_cast<int64_t>(examples.width));
}

class TorchClassifier final : public TrainableClassifier {
 public:
  TorchClassifier(const LabelledExamples& examples, const ClassifierOptions& options)
      : options_(options),
        inputs_(inputs_of(examples)),
        labels_(at::tensor(examples.labels)),
        parameters_(options.seed) {
    const at::Generator generator = classifier_generator(options.seed, 0);
    masks_ = dropout_mask({options.hidden, kLanes}, generator);
    if (options.radial_units) {
      centres_ = inputs_.index_select(0, at::randint(inputs_.size(0), {options.hidden}, generator, at::kLong));
      output_ = {parameters_.add("output.weight", {options.hidden, kSpectralFeatures}, 1 / std::sqrt(options.hidden)),
                 at::eye(kSpectralFeatures)[kSpectralFeatures - 1]};
    } else {
      hidden_ = parameters_.add_linear("hidden", inputs_.size(1), options.hidden);
      output_ = parameters_.add_linear("output", options.hidden, kSpectralFeatures);
    }
    if (!options.subspaces) last_ = parameters_.add_linear("last", kSpectralFeatures, options.classes);
  }

  double train(int epoch, const std::function<void(double)>& on_progress) override {
    const at::Generator generator = classifier_generator(options_.seed, epoch + 1);
    const auto count = static_cast<double>(inputs_.size(0));
    double sum = 0;
    double done = 0;
    for (const at::Tensor& batch : at::randperm(inputs_.size(0), generator, at::kLong).split(kBatchSize)) {
      const at::Tensor units = hidden(inputs_.index_select(0, batch));
      const at::Tensor features = output_(units * dropout_mask(units.sizes(), generator));
      const at::Tensor mean = at::nll_loss(log_probabilities(features), labels_.index_select(0, batch));
      done += static_cast<double>(batch.size(0));
      sum += static_cast<double>(batch.size(0)) * mean.item<double>();
      parameters_.step(mean, annealed_learning_rate(options_.learning_rate, (epoch + done / count) / options_.epochs),
                       kMaxClassifierGradientNorm);
      on_progress(done / count);
    }
    return sum / count;
  }

  [[nodiscard]] double loss(const LabelledExamples& examples) const override {
    return at::nll_loss(log_probabilities(features(inputs_of(examples))), at::tensor(examples.labels)).item<double>();
  }

  [[nodiscard]] std::vector<float> confidence(const LabelledExamples& examples) const override {
    return to_stored_tensor(log_probabilities(features(inputs_of(examples))).amax(1).exp()).values;
  }

  [[nodiscard]] std::vector<float> sampled_features(const LabelledExamples& examples, int sample) const override {
    return to_stored_tensor(output_(hidden(inputs_of(examples)) * masks_.select(1, sample))).values;
  }

  [[nodiscard]] Weights weights() const override {
    Weights weights = {
        "",
        {{"hidden", std::to_string(options_.hidden)}, {"layer", options_.radial_units ? "radial" : "rectified"}},
        parameters_.values()};
    weights.tensors["masks"] = to_stored_tensor(masks_);
    weights.tensors["directions"] = directions();
    if (options_.radial_units) {
      weights.tensors["centres"] = to_stored_tensor(centres_);
      weights.tensors["sharpness"] = {{1}, {kRadialSharpness}};
      weights.tensors["output.bias"] = to_stored_tensor(output_.bias);
    }
    return weights;
  }

  [[nodiscard]] Tensors state() const override { return parameters_.state(); }
  void restore(const Weights& state) override { parameters_.restore(state); }

 private:
  [[nodiscard]] at::Tensor hidden(const at::Tensor& inputs) const {
    if (!options_.radial_units) return hidden_(inputs).relu();
    const at::Tensor squares = inputs.square().sum(1, true) - 2 * inputs.mm(centres_.t()) + centres_.square().sum(1);
    return (-kRadialSharpness * squares).clamp(sensing::kMinExponent, 0).exp();
  }

  [[nodiscard]] at::Tensor features(const at::Tensor& inputs) const {
    const at::NoGradGuard no_gradients;
    std::vector<at::Tensor> parts = inputs.split(kInferenceBatchSize);
    for (at::Tensor& part : parts) part = output_(hidden(part));
    return at::cat(parts);
  }

  // The class vectors are the first axes. Any other orthonormal ones would only rotate the features.
  [[nodiscard]] at::Tensor log_probabilities(const at::Tensor& features) const {
    if (!options_.subspaces) return last_(features).log_softmax(1);
    const at::Tensor lengths = (features.square().sum(1, true) + 1e-12).sqrt();
    return (options_.scale * features.narrow(1, 0, options_.classes).abs() / lengths).log_softmax(1);
  }

  [[nodiscard]] StoredTensor directions() const {
    const at::Tensor all = features(inputs_);
    // The bias feature is zeroed. A class too rare to have been learned would otherwise lie along it, and every distant
    // example would look like that class.
    if (options_.radial_units) all.select(1, kSpectralFeatures - 1).zero_();
    StoredTensor directions = {{options_.classes, kSpectralFeatures}, {}};
    for (int label = 0; label < options_.classes; ++label) {
      const at::Tensor own = all.index_select(0, labels_.eq(label).nonzero().view(-1));
      const std::vector<float> direction = sensing::first_singular_vector(to_stored_tensor(own).values);
      directions.values.insert(directions.values.end(), direction.begin(), direction.end());
    }
    return directions;
  }

  ClassifierOptions options_;
  at::Tensor inputs_;
  at::Tensor labels_;
  TrainableParameters parameters_;
  at::Tensor masks_;
  at::Tensor centres_;
  LinearLayer hidden_;
  LinearLayer output_;
  LinearLayer last_;
};

}  // namespace

std::unique_ptr<TrainableClassifier> make_classifier(const LabelledExamples& examples,
                                                     const ClassifierOptions& options) {
  return std::make_unique<TorchClassifier>(examples, options);
}

}  // namespace crowdcheck::training
