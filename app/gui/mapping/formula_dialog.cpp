#include "gui/mapping/formula_dialog.h"

#include "functions/catalogue.h"
#include "gui/mapping/schema_tree_model.h"
#include "widgets/canvas/node_tree.h"
#include "widgets/style/strings.h"

#include <QGridLayout>
#include <QKeyEvent>
#include <QLineEdit>
#include <QListWidget>
#include <QRegularExpression>
#include <QShortcut>

namespace espalier::gui {
namespace {

using authoring::NodePath;
using widgets::toQt;

/// The expression with each variable outside its strings replaced.
QString withVariables(const QString& expression, const std::function<QString(const QString&)>& replacement)
{
    static const QRegularExpression stringOrVariable(R"("(?:\\.|[^"\\])*"|\$\w+)",
                                                     QRegularExpression::UseUnicodePropertiesOption);
    QString result;
    qsizetype done = 0;
    for (const QRegularExpressionMatch& match : stringOrVariable.globalMatch(expression)) {
        result += expression.mid(done, match.capturedStart() - done);
        result += match.captured().startsWith('$') ? replacement(match.captured()) : match.captured();
        done = match.capturedEnd();
    }
    return result + expression.mid(done);
}

/// A click or Space picks the item. Enter is left to the dialog.
void onPick(QAbstractItemView& view, const std::function<void(const QModelIndex&)>& pick)
{
    view.setFocusPolicy(Qt::TabFocus);
    QObject::connect(&view, &QAbstractItemView::clicked, &view, pick);
    new QShortcut(
        Qt::Key_Space, &view, [&view, pick] { pick(view.currentIndex()); }, Qt::WidgetShortcut);
}

} // namespace

FormulaDialog::FormulaDialog(OpenProject& project, const NodePath& target, QWidget* parent)
    : GestureDialog(project, tr("Function"), tr("Compute %1 as:").arg(toQt(authoring::lastStepOf(target))), parent),
      m_target(target), m_expression(new QLineEdit)
{
    const authoring::Formula formula = authoring::formulaOf(*project.picture(), target, rule());
    m_expression->setFont(widgets::theme::codeFont());
    m_expression->setAccessibleName(tr("Expression"));
    m_expression->setPlaceholderText(tr("such as concat($first, \" \", $last) or $price * 1.2"));
    m_expression->setText(withVariables(toQt(formula.expression), [&](const QString& variable) {
        const std::size_t number = variable.mid(1).toUInt();
        return number > 0 && number <= formula.sources.size() ? variableFor(formula.sources[number - 1]) : variable;
    }));
    auto* lists = new QGridLayout;
    lists->addWidget(new widgets::InkLabel(tr("Click a field to put it in")), 0, 0);
    lists->addWidget(new widgets::InkLabel(tr("Click a function to apply it")), 0, 1);
    lists->addWidget(makeFieldList(*project.picture(), formula.sources), 1, 0);
    lists->addWidget(makeFunctionList(), 1, 1);
    body().addWidget(m_expression);
    body().addLayout(lists);
    resize(fontMetrics().averageCharWidth() * 100, fontMetrics().height() * 32);
    m_expression->setFocus();
    // A dialog selects the text of its first field as it opens, and the first click would then replace the formula.
    QTimer::singleShot(0, m_expression, [this] { m_expression->end(false); });
    connect(m_expression, &QLineEdit::textChanged, this, &FormulaDialog::tryGesture);
}

OpenProject::Gesture FormulaDialog::gesture() const
{
    authoring::Formula formula;
    QStringList used;
    formula.expression = withVariables(m_expression->text(), [&](const QString& variable) {
                             if (!m_variables.contains(variable))
                                 return variable;
                             if (!used.contains(variable)) {
                                 used << variable;
                                 formula.sources.push_back(m_variables.at(variable));
                             }
                             return QString('$' + QString::number(used.indexOf(variable) + 1));
                         }).toStdString();
    return [target = m_target, formula, rule = rule()](const CheckedProject& project) {
        return authoring::setFormula(project, target, formula, rule);
    };
}

QWidget* FormulaDialog::makeFieldList(const CheckedProject& project, const std::vector<NodePath>& used)
{
    auto* model = new SchemaTreeModel(this);
    model->setOutline(authoring::Outline::of(project, authoring::Side::Source));
    auto* tree = new widgets::NodeTree(widgets::Side::Source);
    tree->setAccessibleName(tr("Fields"));
    tree->setFrameShape(QFrame::StyledPanel);
    tree->setModel(model);
    tree->unfold(model->index(0, 0, {}), 80);
    for (const NodePath& path : used)
        tree->scrollTo(model->indexOf(path));

    // Fields can be typed by name, too. Those near the ones in use get the plain names.
    std::deque<NodePath> branches;
    std::ranges::transform(used, std::back_inserter(branches), authoring::parentOf);
    for (branches.emplace_back(); !branches.empty(); branches.pop_front()) {
        const QModelIndex branch = model->indexOf(branches.front());
        for (int row = 0; row < model->rowCount(branch); ++row) {
            const QModelIndex child = model->index(row, 0, branch);
            if (model->nodeAt(child).holdsValue())
                variableFor(model->nodeAt(child).path);
            if (tree->isExpanded(child))
                branches.push_back(model->nodeAt(child).path);
        }
    }
    onPick(*tree, [this, model](const QModelIndex& index) {
        if (model->nodeAt(index).holdsValue())
            insertArgument(variableFor(model->nodeAt(index).path));
    });
    return tree;
}

QWidget* FormulaDialog::makeFunctionList()
{
    auto* list = new QListWidget;
    list->setAccessibleName(tr("Functions"));
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    for (const functions::Function& function : functions::namedFunctions())
        list->addItem(toQt(function.name) + '(' + toQt(function.synopsis()) + ')');
    list->addItem(tr("a space: \" \""));
    onPick(*list, [this](const QModelIndex& index) {
        const auto row = static_cast<std::size_t>(index.row());
        if (row < functions::namedFunctions().size())
            wrapIn(toQt(functions::namedFunctions()[row].name),
                   functions::namedFunctions()[row].takes(2) || !functions::namedFunctions()[row].takes(1));
        else
            insertArgument("\" \"");
    });
    return list;
}

QString FormulaDialog::variableFor(const NodePath& source)
{
    static const QRegularExpression unfit(R"(\W)", QRegularExpression::UseUnicodePropertiesOption);
    const QString stem = '$' + toQt(authoring::lastStepOf(source)).remove('@').replace(unfit, "_");
    QString variable = stem;
    for (int number = 2; m_variables.try_emplace(variable, source).first->second != source; ++number)
        variable = stem + QString::number(number);
    return variable;
}

void FormulaDialog::insertArgument(const QString& argument)
{
    static const QRegularExpression endsInValue(R"((\$\w+|["\d)])\s*$)",
                                                QRegularExpression::UseUnicodePropertiesOption);
    m_expression->insert({});
    const QString before = m_expression->text().left(m_expression->cursorPosition());
    if (!before.contains(endsInValue)) {
        m_expression->insert(argument);
        return;
    }
    if (before.count('(') == before.count(')'))
        wrapIn("concat", true);
    m_expression->insert(", " + argument);
}

void FormulaDialog::wrapIn(const QString& function, bool takesMore)
{
    if (!m_expression->hasSelectedText())
        m_expression->selectAll();
    const QString argument = m_expression->selectedText();
    m_expression->insert(function + '(' + argument + ')');
    if (takesMore || argument.isEmpty())
        m_expression->cursorBackward(false);
}

} // namespace espalier::gui
