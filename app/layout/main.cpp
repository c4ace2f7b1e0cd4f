// espalier-layout reads skeletons from standard input, has Graphviz arrange them, and writes them to standard output.
//
// It is a program of its own because Graphviz's licence (EPL) and QScintilla's (GPL) do not go into one program, and
// because Graphviz can be neither stopped nor kept from crashing. So it must link nothing but Graphviz.

#include "base/handle.h"
#include "diagram/skeleton.h"

#include <gvc.h>

#include <cmath>
#include <csignal>
#include <iostream>
#include <sys/prctl.h>

namespace espalier::diagram {
namespace {

constexpr double pointsPerInch = 72;

using Graph = Handle<Agraph_t, agclose>;

/// Older releases of Graphviz take `char*` for strings that they do not change.
void set(void* object, std::string name, std::string value)
{
    std::string none;
    agsafeset(object, name.data(), value.data(), none.data());
}

std::string wholePoints(double length)
{
    return std::to_string(std::lround(std::ceil(length)));
}

/// With a decimal point in every locale.
std::string inches(double points)
{
    return std::to_string(std::lround(points / pointsPerInch * 1000)) + "e-3";
}

/// A label that takes up room: a table with an empty cell for each band, whose port is named after its index.
void reserve(Agraph_t* graph, void* object, const std::vector<Rect>& bands)
{
    std::string table = R"(<table border="0" cellspacing="0" cellpadding="0">)";
    for (std::size_t band = 0; band < bands.size(); ++band) {
        table += R"(<tr><td port="b)" + std::to_string(band) + R"(" fixedsize="true" width=")" +
                 wholePoints(bands[band].width) + R"(" height=")" + wholePoints(bands[band].height) + R"("></td></tr>)";
    }
    table += "</table>";
    std::string name = "label";
    std::string none;
    char* markup = agstrdup_html(graph, table.data());
    agsafeset(object, name.data(), markup, none.data());
    agstrfree(graph, markup);
}

Agnode_t* addBox(Agraph_t* graph, const Skeleton::Box& box)
{
    std::string name = std::to_string(agnnodes(graph));
    Agnode_t* node = agnode(graph, name.data(), 1);
    set(node, "label", "");
    set(node, "shape", "box");
    set(node, "margin", "0");
    set(node, "fixedsize", "true");
    set(node, "width", inches(box.rect.width));
    set(node, "height", inches(box.rect.height));
    if (box.bands.size() > 1)
        reserve(graph, node, box.bands);
    return node;
}

Agedge_t* addLink(Agraph_t* graph, const std::vector<Agnode_t*>& nodes, const Skeleton& skeleton,
                  const Skeleton::Link& link)
{
    Agedge_t* edge = agedge(graph, nodes[link.from.box], nodes[link.to.box], nullptr, 1);
    set(edge, "dir", "none");
    const auto attach = [&](const char* port, Skeleton::End end, bool isEast) {
        if (skeleton.direction == Direction::Down)
            return;
        const bool hasBands = skeleton.boxes[end.box].bands.size() > 1;
        set(edge, port, (hasBands ? 'b' + std::to_string(end.band) + ':' : "") + (isEast ? 'e' : 'w'));
    };
    attach("tailport", link.from, skeleton.direction == Direction::Right);
    attach("headport", link.to, skeleton.direction == Direction::Left);
    if (constexpr double clearance = 6; link.label.width > 0)
        reserve(graph, edge, {{0, 0, link.label.width + clearance, link.label.height}});
    return edge;
}

void putLeavesLast(Agraph_t* graph, const std::vector<Agnode_t*>& nodes)
{
    std::string name = "leaves";
    Agraph_t* leaves = agsubg(graph, name.data(), 1);
    set(leaves, "rank", "max");
    for (Agnode_t* node : nodes) {
        if (!agfstout(graph, node))
            agsubnode(leaves, node, 1);
    }
}

void centreOn(Rect& box, pointf centre)
{
    box.x = centre.x - box.width / 2;
    box.y = -centre.y - box.height / 2;
}

void readRoute(Agedge_t* edge, Skeleton::Link& link)
{
    const splines* route = ED_spl(edge);
    if (!route || route->size == 0)
        return;
    for (int i = 0; i < static_cast<int>(route->list->size); ++i)
        link.curve.push_back({route->list->list[i].x, -route->list->list[i].y});
    if (ED_label(edge))
        centreOn(link.label, ED_label(edge)->pos);
}

/// Moves the boxes and labels, and gives the links their curves. A link for which Graphviz finds no route gets none.
void arrangeWith(GVC_t* context, Skeleton& skeleton)
{
    std::string name = "skeleton";
    const Graph graph(agopen(name.data(), Agdirected, nullptr));
    const bool goesDown = skeleton.direction == Direction::Down;
    set(graph.get(), "rankdir", goesDown ? "TB" : skeleton.direction == Direction::Right ? "LR" : "RL");
    set(graph.get(), "nodesep", inches(skeleton.gap));
    set(graph.get(), "ranksep", inches(36));
    set(graph.get(), "ordering", "out");

    std::vector<Agnode_t*> nodes;
    for (const Skeleton::Box& box : skeleton.boxes)
        nodes.push_back(addBox(graph.get(), box));
    std::vector<Agedge_t*> edges;
    for (const Skeleton::Link& link : skeleton.links)
        edges.push_back(addLink(graph.get(), nodes, skeleton, link));

    if (skeleton.alignsLeaves)
        putLeavesLast(graph.get(), nodes);

    if (gvLayout(context, graph.get(), "dot") != 0)
        throw std::runtime_error("Graphviz's \"dot\" layout has failed, or is not installed");
    for (std::size_t i = 0; i < nodes.size(); ++i)
        centreOn(skeleton.boxes[i].rect, ND_coord(nodes[i]));
    for (std::size_t i = 0; i < edges.size(); ++i)
        readRoute(edges[i], skeleton.links[i]);
    gvFreeLayout(context, graph.get());
}

} // namespace
} // namespace espalier::diagram

int main()
try {
    using namespace espalier::diagram;
    prctl(PR_SET_PDEATHSIG, SIGKILL); // Nobody would read the result.
    std::ios::sync_with_stdio(false);
    std::vector<Skeleton> skeletons = readSkeletons(std::cin);
    const espalier::Handle<GVC_t, gvFreeContext> context(gvContext());
    agseterr(AGMAX);
    for (Skeleton& skeleton : skeletons) {
        if (!skeleton.boxes.empty())
            arrangeWith(context.get(), skeleton);
    }
    writeSkeletons(std::cout, std::move(skeletons));
    return std::cout.flush() ? 0 : 1;
} catch (const std::exception& fault) {
    std::cerr << "espalier-layout: " << fault.what() << '\n';
    return 1;
}
