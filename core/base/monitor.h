#pragma once

#include "base/diagnostic.h"

#include <functional>
#include <stop_token>

namespace espalier {

enum class Stage { Reading, Chasing, Writing };

/// Thrown out of an operation whose Monitor was asked to stop.
class Cancelled : public std::exception {
public:
    [[nodiscard]] const char* what() const noexcept override { return "cancelled"; }
};

/// How a caller watches and stops a long operation. The callbacks run on the operation's thread.
struct Monitor {
    /// The fraction is between 0 and 1, or negative where the total is unknown.
    std::function<void(Stage, double)> onProgress;
    /// Warnings and notes, as they arise. Errors are thrown as a Failure.
    std::function<void(const Diagnostic&)> onDiagnostic;
    std::stop_token stop;

    void throwIfStopped() const
    {
        if (stop.stop_requested())
            throw Cancelled();
    }
    void progress(Stage stage, double fraction) const
    {
        throwIfStopped();
        if (onProgress)
            onProgress(stage, fraction);
    }
    void report(const Diagnostic& diagnostic) const
    {
        if (onDiagnostic)
            onDiagnostic(diagnostic);
    }
};

} // namespace espalier
