// Group-GAN in LibTorch: the generator of models/learned/gan_network.cc, and the discriminator that only training
// needs.
#pragma once

#include "training/gan_batch.h"

namespace crowdcheck::training {

class Generator {
 public:
  // The encoding of the chosen people.
  struct Encoding {
    at::Tensor context;
    at::Tensor outputs;  // The encoder's outputs, as [chosen, pace, hidden].
    at::Tensor unseen;   // [chosen, 1, pace]
    at::Tensor last_pace;
  };

  Generator(Parameters& parameters, const learned::Form& form);

  [[nodiscard]] Encoding encode(const GanBatch& batch) const;

  // Turns noise [chosen, sample, latent] into paces [chosen, sample, pace, 2].
  [[nodiscard]] at::Tensor decode(const Encoding& encoding, const at::Tensor& noise) const;

 private:
  learned::Form form_;
  PoolingNet pooling_;
  Linear own_;
  Lstm encoder_;
  Linear mix_;
  Linear context_;
  Linear pace_;
  Lstm decoder_;
  Linear change_;
  Linear align_;
};

// The discriminator reads a whole trajectory, pools the nearest others' states with their final positions, and scores
// whether the trajectory is real.
class Discriminator {
 public:
  Discriminator(Parameters& parameters, const learned::Form& form);

  // Returns the logit for each of the chosen people, if they continue with `future`.
  [[nodiscard]] at::Tensor judge(const GanBatch& batch, const at::Tensor& future) const;

 private:
  Linear pace_;
  Lstm reader_;
  Linear partner_;
  Linear mix_;
  Linear verdict_;
};

}  // namespace crowdcheck::training
