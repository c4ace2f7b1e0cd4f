#include "backend/xquery/chase/chase_query.h"

#include "backend/xquery/chase/model_table.h"
#include "backend/xquery/chase/placeholder_series.h"
#include "backend/xquery/chase/rule_nodes.h"
#include "backend/xquery/library/chase.xq.h"
#include "backend/xquery/library/drafts.xq.h"
#include "backend/xquery/library/models.xq.h"
#include "backend/xquery/library/names.xq.h"
#include "backend/xquery/library/output.xq.h"
#include "backend/xquery/library/references.xq.h"
#include "backend/xquery/library/wildcards.xq.h"
#include "backend/xquery/rules/rule_steps.h"
#include "backend/xquery/script/types.h"
#include "exchange/chase/completion.h"
#include "exchange/chase/merging.h"
#include "exchange/chase/references.h"

#include <algorithm>

namespace espalier::backend::xq {
namespace {

using namespace xquery;
using exchange::Identity;
using exchange::Selection;

Expr asTable(Expr entries)
{
    return call("local:table", {std::move(entries)});
}

class ChaseWriter {
public:
    ChaseWriter(const Places& places, Script& script)
        : m_places(places), m_target(places.target()), m_script(script), m_keys(places.size()), m_bands(places.size())
    {
    }

    Expr write()
    {
        for (const std::string_view text :
             {xq::library::drafts, xq::library::chase, xq::library::references, xq::library::models, xq::library::names,
              xq::library::output, xq::library::wildcards})
            m_script.library().add(text);
        // The tables come first, as the library knows them by their names.
        declareKeys();
        declareDependencies();
        declareReferences();
        declarePlaces();
        declareSettings();
        defineTypes();
        Exprs fragments;
        for (std::size_t rule = 0; rule < m_script.mapping().rules.size(); ++rule)
            fragments.push_back(nodesOfRule(rule, m_places, m_script));
        return call("local:solution", {path(exchange::TargetTree::root), sequence(std::move(fragments))});
    }

private:
    [[nodiscard]] Expr path(PlaceId place) const { return string(m_places.pathOf(place)); }

    [[nodiscard]] Exprs paths(const std::vector<PlaceId>& places) const
    {
        Exprs all;
        for (const PlaceId each : places)
            all.push_back(path(each));
        return all;
    }

    /// Declares the table, and enables the lines of the library that read it.
    void offer(const std::string& name, const Exprs& items, std::string comment)
    {
        if (items.empty())
            return;
        m_script.declare({name, asTable(sequence(items)), std::move(comment)});
        m_script.library().enable(name);
    }

    void enable(std::initializer_list<const char*> features)
    {
        for (const char* feature : features)
            m_script.library().enable(feature);
    }

    [[nodiscard]] Record describe(const Selection& selection) const
    {
        Exprs fields;
        for (const std::vector<PlaceId>& holders : selection.fields)
            fields.push_back(array(paths(holders)));
        return Record().set("node", path(selection.node)).set("fields", fields);
    }

    Record describe(const Identity& identity, std::span<const PlaceId> subjects = {})
    {
        Exprs selections;
        for (std::size_t i = 0; i < identity.selections.size(); ++i) {
            selections.push_back(describe(identity.selections[i])
                                     .set("subject", subjects.empty() ? sequence() : path(subjects[i]))
                                     .map());
        }
        return Record()
            .set("name", string(m_target.causes[identity.cause].name.str()))
            .number("number", ++m_constraints)
            .set("scope", path(identity.scope))
            .flag("typed", identity.isTyped)
            .set("selections", selections);
    }

    void declareKeys()
    {
        Exprs shared;
        for (const Identity& key : m_target.keys) {
            for (const Selection& selection : key.selections) {
                for (const PlaceId place : m_target.tree.path(key.scope, selection.node)) {
                    if (!m_places[place].isSingle)
                        m_keys[place].push_back(describe({key.cause, key.scope, {selection}, key.isTyped}).map());
                }
            }
            if (key.selections.size() > 1)
                shared.push_back(describe(key).map());
            if (exchange::usesDefaults(m_target.tree, key))
                enable({"defaults", "guesses"});
        }
        offer("shared-keys", shared, "The keys that select nodes at several places");
    }

    void declareDependencies()
    {
        Exprs all;
        for (const exchange::Dependency& dependency : m_target.dependencies) {
            all.push_back(describe(dependency.arguments, dependency.subjects).map());
            if (exchange::usesDefaults(m_target.tree, dependency.arguments))
                enable({"default-arguments", "guesses"});
        }
        offer("dependencies", all, "The subject of each is a function of its fields.");
    }

    void declareReferences()
    {
        Exprs all;
        for (const exchange::Reference& reference : m_target.references) {
            Exprs home;
            for (const std::vector<PlaceId>& holders : reference.home.value_or(Selection()).fields)
                home.push_back(path(holders.front()));
            Identity own = reference.holders;
            own.selections.resize(reference.ownHolders);
            const bool inherits = own.selections.size() < reference.holders.selections.size();
            if (inherits)
                enable({"inner-scopes"});
            all.push_back(describe(reference.referrers)
                              .set("ownHolders", inherits ? describe(own).map() : sequence())
                              .set("holders", describe(reference.holders).map())
                              .set("home", home)
                              .flag("hasOtherHomes", reference.hasOtherHomes)
                              .flag("isCyclic", reference.isCyclic)
                              .set("room", reference.hasFewHomes() ? integer(static_cast<std::int64_t>(reference.room))
                                                                   : sequence())
                              .flag("needsGuesses", reference.home && exchange::needsGuesses(reference, m_target.tree))
                              .map());
            enable({"references", "guesses"});
        }
        offer("references", all, "Each tuple must be one of the holders'. The home is where one can be added.");
    }

    std::size_t numberOf(const schema::SimpleTypePtr& type)
    {
        if (std::ranges::count(m_types, type) == 0)
            m_types.push_back(type);
        return static_cast<std::size_t>(std::ranges::find(m_types, type) - m_types.begin()) + 1;
    }

    void describeValue(PlaceId id, Record& description)
    {
        const Place& place = m_places[id];
        if (place.value->check || place.hasSpellings())
            description.number("type", numberOf(place.value));
        description.flag("needsValue", place.needsValue).flag("hasDefault", m_places.hasElementDefault(id));
        if (place.value->holdsNames()) {
            description.flag("holdsNames", true).flag("holdsOnlyNames", place.value->members.empty());
            enable({"names"});
        }
        if (place.isFixed)
            description.set("fixed", string(*place.defaultValue));
        if (place.defaultValue && place.kind == Place::Kind::Attribute)
            description.set("default", string(*place.defaultValue));
        if (const int digits = m_places.labelDigits(id); digits < Places::anyDigits) {
            description.set("labelDigits", integer(digits))
                .flag("hasFewValues", !place.value->enumeration.empty() || place.value->primitive == "boolean");
            m_strictTypes.insert(numberOf(place.value));
        }
        if (m_target.isNillable(id)) {
            description.flag("nillable", true).flag("prefersNil", m_places.prefersNil(id));
            enable({"nils", "typed-nulls"});
        }
        description.flag("identifies", m_places.identifies(id))
            .flag("allowsPlaceholder", m_places.allowsPlaceholder(id));
        if (const schema::SimpleType::Role role = place.value->role; m_places.leavesIds()) {
            description.flag("isId", role == schema::SimpleType::Role::Id && !place.value->item)
                .flag("isIdref", role == schema::SimpleType::Role::IdRef);
            enable({"left-ids"});
        }
        if (place.tokens)
            description.set("tokens", path(*place.tokens))
                .flag("refers", place.value->role == schema::SimpleType::Role::IdRef);
    }

    void describeContent(PlaceId id, Record& description)
    {
        std::vector<PlaceId> required = m_places[id].children;
        std::erase_if(required, [this](PlaceId each) { return !m_places.isRequired(each); });
        description.set("required", paths(required));
        if (!m_target.contents.at(id).isPlain()) {
            describeModels(m_places, id, description, m_script.library(),
                           [this](const schema::SimpleTypePtr& type) { return numberOf(type); });
            m_hasModels = true;
            return;
        }
        std::size_t number = m_places.size();
        for (const std::vector<PlaceId>& band : m_places.bandsOf(id)) {
            for (const PlaceId child : band)
                m_bands[child] = number;
            ++number;
        }
    }

    Expr describe(PlaceId id)
    {
        const Place& place = m_places[id];
        Record description;
        description.number("number", id).flag("single", place.isSingle);
        if (place.kind == Place::Kind::Token) {
            description.set("kind", string("token"));
            m_keys[id].push_back(describe({exchange::Target::onlyOne, place.parent, {{id, {{id}}}}, false}).map());
        } else if (place.kind == Place::Kind::Text) {
            description.set("kind", string("text"));
        } else {
            description.set("name", string(m_places.nameOf(id)));
        }
        if (place.kind == Place::Kind::Attribute) {
            description.set("kind", string(place.isIdentity() ? "identity" : "attribute"))
                .flag("namesType", place.isTypeAttribute());
            if (const std::string& name = place.name.local; xml::isNamespaceDeclaration(name))
                description.set("declares", string(name == "xmlns" ? "" : std::string(xml::localPartOf(name))));
            m_bands[id] = id;
        }
        if (place.isPresumed) {
            description.flag("isPresumed", true);
            enable({"presumed"});
        }
        description.flag("needsDeclaration", m_places.standsForDeclared(id));
        description.number("band", m_bands[id]).set("keys", m_keys[id]);
        if (exchange::maySharePlaceByValue(m_target, id)) {
            description.flag("sharesByValue", true);
            enable({"sharing", "equal-values"});
        }
        if (place.value)
            describeValue(id, description);
        if (const PlaceId home = m_places.homeOf(id); home != id) {
            m_hasGuests = true;
            return description.set("home", path(home)).map();
        }
        std::vector<PlaceId> children = place.children;
        if (place.tokens)
            children.push_back(*place.tokens);
        if (place.texts) {
            children.push_back(*place.texts);
            description.set("texts", path(*place.texts));
            enable({"texts"});
        }
        if (const std::optional<PlaceId> nil = m_target.tree.nilOf(id)) {
            description.set("nil", path(*nil));
            enable({"nil-marks"});
        }
        description.set("children", paths(children));
        if (place.kind == Place::Kind::Element)
            describeContent(id, description);
        return description.map();
    }

    void declarePlaces()
    {
        Record table;
        Exprs lists;
        for (PlaceId id = 0; id < m_places.size(); ++id) {
            if (!m_places.isUsed(id))
                continue;
            table.set(m_places.pathOf(id), describe(id));
            if (m_places[id].tokens) {
                lists.push_back(path(id));
                enable({"lists", "guesses"});
            }
        }
        m_script.declare({"places", m_hasGuests ? call("local:with-homes", {table.map()}) : asTable(table.map()),
                          "The part of the target schema that the rules reach. Siblings stand by band, then by rank."});
        if (!lists.empty())
            m_script.declare({"lists", sequence(lists), "The places whose values are made of tokens"});
        if (m_hasModels)
            enable({"models", "guesses"});
        else
            enable({"plain-content"});
    }

    void declareSettings()
    {
        Record namespaces;
        for (const xml::NamespaceBinding& binding : m_places.prefixes().bindings())
            namespaces.set(std::string(binding.prefix), string(std::string(binding.uri)));
        m_script.declare({"namespaces", namespaces.map(), "Of the target, by prefix"});
        m_script.declare({"adds-at-once", boolean(!exchange::additionsHaveEffects(m_target)),
                          "Whether what the schema requires can be added without setting anything off"});
        m_script.declare({"ranks-per-rule", integer(ranksPerRule)});
        m_script.declare({"ranks-per-firing", integer(ranksPerFiring(m_script.mapping()))});
        std::size_t depth = 0;
        for (PlaceId id = 0; id < m_places.size(); ++id)
            depth = std::max(depth, m_places[id].depth);
        const auto levels = static_cast<std::int64_t>(depth + m_target.references.size());
        m_script.declare({"most-guesses", integer(40 + 8 * levels), "More would mean that they never end."});
        if (m_strictTypes.empty())
            return;

        enable({"placeholders", "typed-nulls"});
        std::vector<std::pair<Expr, Expr>> series;
        for (const std::size_t type : m_strictTypes)
            series.emplace_back(integer(static_cast<std::int64_t>(type)), placeholderSeries(m_types[type - 1]));
        m_script.declare({"series", asTable(map(std::move(series))), "Placeholders, by type"});
        Exprs distinctions;
        for (const Identity& key : m_target.keys)
            distinctions.push_back(describe(key).map());
        for (const exchange::Dependency& dependency : m_target.dependencies)
            distinctions.push_back(describe(dependency.arguments).map());
        for (const exchange::Reference& reference : m_target.references) {
            if (reference.ownHolders < reference.holders.selections.size())
                distinctions.push_back(describe(reference.holders).map());
        }
        m_script.declare({"distinctions", asTable(sequence(distinctions)), "What placeholders must keep apart"});
    }

    void defineTypes()
    {
        Types types(m_script);
        const Expr text = variable("text");
        Expr takes = boolean(true);
        Expr spelling = text;
        for (std::size_t number = m_types.size(); number > 0; --number) {
            const schema::SimpleTypePtr& type = m_types[number - 1];
            const Expr isIt = infix("=", {variable("type"), integer(static_cast<std::int64_t>(number))});
            if (type->check)
                takes = conditional(isIt, types.accepts(type, text), std::move(takes));
            if (const Expr own = types.canonical(type, text); own.kind != Expr::Kind::Variable)
                spelling = conditional(isIt, own, std::move(spelling));
        }
        const std::vector<Parameter> parameters{{"type", "xs:integer?"}, {"text", "xs:string"}};
        m_script.define({"local:takes", parameters, "xs:boolean", takes, "Whether a place's type takes the text"});
        m_script.define({"local:spelling", parameters, "xs:string", spelling, "The same for equal values of the type"});
    }

    const Places& m_places;
    const exchange::Target& m_target;
    Script& m_script;
    std::vector<Exprs> m_keys;        ///< By the place whose siblings they merge.
    std::vector<std::size_t> m_bands; ///< By place.
    std::vector<schema::SimpleTypePtr> m_types;
    std::set<std::size_t> m_strictTypes;
    std::size_t m_constraints = 0;
    bool m_hasModels = false;
    bool m_hasGuests = false;
};

} // namespace

Expr solutionByChase(const Places& places, Script& script)
{
    return ChaseWriter(places, script).write();
}

} // namespace espalier::backend::xq
