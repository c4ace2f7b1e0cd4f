#pragma once

#include <random>
#include <string>

/// Random documents of one small schema, for mappings to be learned on.
namespace espalier::test::shop {

std::string schema();
std::string document(std::mt19937& random, std::size_t orderCount = 10);

} // namespace espalier::test::shop
