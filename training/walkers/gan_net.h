// Group-GAN in LibTorch: the generator of models/learned/gan_network.cc, and the discriminator that only training
// needs.
#pragma once

#include "training/walkers/gan_batch.h"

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

  Generator(TrainableParameters& parameters, const learned::Architecture& architecture);

  [[nodiscard]] Encoding encode(const GanBatch& batch) const;

  // Turns noise [chosen, sample, latent] into paces [chosen, sample, pace, 2].
  [[nodiscard]] at::Tensor decode(const Encoding& encoding, const at::Tensor& noise) const;

 private:
  learned::Architecture architecture_;
  PoolingNet pooling_;
  LinearLayer own_;
  TorchLstmCell encoder_;
  LinearLayer mix_;
  LinearLayer context_;
  LinearLayer pace_;
  TorchLstmCell decoder_;
  LinearLayer change_;
  LinearLayer align_;
};

// The discriminator reads a whole trajectory, pools the nearest others' states with their final positions, and scores
// whether the trajectory is real.
class Discriminator {
 public:
  Discriminator(TrainableParameters& parameters, const learned::Architecture& architecture);

  // Returns the logit for each of the chosen people, if they continue with `future`.
  [[nodiscard]] at::Tensor logits(const GanBatch& batch, const at::Tensor& future) const;

 private:
  LinearLayer pace_;
  TorchLstmCell encoder_;
  LinearLayer partner_;
  LinearLayer mix_;
  LinearLayer output_;
};

}  // namespace crowdcheck::training
