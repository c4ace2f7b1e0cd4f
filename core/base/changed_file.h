#pragma once

#include "base/diagnostic.h"

#include <filesystem>
#include <sys/stat.h>

namespace espalier {

/// Changes whenever a file or a folder does. The inode tells apart two replacements within one tick of the clock.
/// Empty for what is missing, and for a pipe or a device, whose times say nothing of what was read.
inline std::string stampOf(const std::filesystem::path& file)
{
    struct stat status {};
    if (stat(file.c_str(), &status) != 0 || !(S_ISREG(status.st_mode) || S_ISDIR(status.st_mode)))
        return {};
    return std::to_string(status.st_mtim.tv_sec) + '.' + std::to_string(status.st_mtim.tv_nsec) + ' ' +
           std::to_string(status.st_size) + ' ' + std::to_string(status.st_ino);
}

/// For two readings of one document that do not agree.
inline Failure changedWhileRead(const Span& where)
{
    return Failure(error("changed", where, text("the document changed while it was being read"), text("run again")));
}

} // namespace espalier
