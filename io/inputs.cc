#include "io/inputs.h"

namespace crowdcheck::io {

struct FileScope::Own {
  Inputs inputs;
  Inputs* outer = Inputs::of_scope;
};

FileScope::FileScope(const std::map<std::string, std::string>& texts) : own_(std::make_unique<Own>()) {
  own_->inputs.texts = &texts;
  Inputs::of_scope = &own_->inputs;
}

FileScope::~FileScope() { Inputs::of_scope = own_->outer; }

void start_input_log() { Inputs::all().start_log(); }

std::vector<LoggedInput> input_log() { return Inputs::all().logged(); }

}  // namespace crowdcheck::io
