#pragma once

#include "command.h"

#include <memory>

namespace espalier::cli {

std::unique_ptr<Command> checkCommand();
std::unique_ptr<Command> runCommand();
std::unique_ptr<Command> answerCommand();
std::unique_ptr<Command> whyCommand();
std::unique_ptr<Command> testCommand();
std::unique_ptr<Command> specCommand();
std::unique_ptr<Command> learnCommand();
std::unique_ptr<Command> sqlCommand();
std::unique_ptr<Command> compileCommand();
std::unique_ptr<Command> explainCommand();
std::unique_ptr<Command> inferCommand();
std::unique_ptr<Command> shredCommand();
std::unique_ptr<Command> publishCommand();

} // namespace espalier::cli
