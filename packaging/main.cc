// crowdcheck_manuals MAN BASH ZSH writes those three files. The build runs it.
#include "app/common/outputs.h"
#include "cli/console.h"
#include "cli/program.h"
#include "packaging/manuals.h"

int main(int argc, char** argv) {
  namespace cli = crowdcheck::cli;
  namespace packaging = crowdcheck::packaging;
  const cli::ExitStatus exit = cli::catch_as_exit_status([&] {
    if (argc != 4) throw crowdcheck::Error("name the man page, the bash completion and the zsh completion");
    std::vector<packaging::Usage> commands;
    for (const auto& command : cli::all_commands()) {
      crowdcheck::options::OptionTable table;
      command->declare(table);
      commands.push_back({command->help(), table.options()});
    }
    char** path = argv;
    for (const auto make : {packaging::man_page, packaging::bash_completion, packaging::zsh_completion}) {
      crowdcheck::app::write_file(*++path, make(commands));
    }
    return cli::ExitCode::kDone;
  });
  if (!exit.error.empty()) cli::print_error(exit.error);
  return static_cast<int>(exit.code);
}
