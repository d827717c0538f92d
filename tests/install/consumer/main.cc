// consumer SCENE PROPERTIES prints the JSON of that check. Without arguments it checks a model of its own.
#include <crowdcheck/crowdcheck.h>

#include <iostream>

// Each second someone joins the queue with probability 0.3.
class QueueRun final : public crowdcheck::Run {
 public:
  void step(crowdcheck::Random& random) override { waiting_ += random.uniform() < 0.3 ? 1 : 0; }
  double number(size_t /*index*/) const override { return waiting_; }

 private:
  int waiting_ = 0;
};

class Queue final : public crowdcheck::Model {
 public:
  crowdcheck::Signature signature() const override { return {{"waiting"}}; }
  std::unique_ptr<crowdcheck::Run> start(crowdcheck::Random& /*random*/) const override {
    return std::make_unique<QueueRun>();
  }
};

int main(int argc, char** argv) {
  try {
    std::cout << (argc == 3 ? crowdcheck::check(crowdcheck::Scene::load(argv[1]), {{argv[2]}})
                            : crowdcheck::check(Queue(), {{}, {"P=? [ G<=3 waiting = 0 ]"}}))
                     .json;
  } catch (const crowdcheck::Error& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 2;
  }
}
