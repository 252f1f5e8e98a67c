#include "pqSGBEMTableWidget.h"

#include <vtkPVDataInformation.h>
#include <vtkPVXMLElement.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSourceProxy.h>

#include <QComboBox>
#include <QEvent>
#include <QHBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QScrollBar>
#include <QStyledItemDelegate>
#include <QTableWidget>
#include <QTimer>
#include <QVBoxLayout>
#include <algorithm>

namespace {

/// The maximum number of visible rows. A longer table scrolls.
constexpr int MaxVisibleRows = 10;

/// The minimum width of a column, in characters, including room for the drop-down arrow.
constexpr int MinColumnCharacters = 8;

/// Edits a cell with an editable combo box if its column has choices, and otherwise with a line edit.
class ListDelegate : public QStyledItemDelegate {
 public:
  explicit ListDelegate(pqSGBEMTableWidget* table) : QStyledItemDelegate(table), Table(table) {}

  QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem& /*option*/,
                        const QModelIndex& index) const override {
    const QStringList choices = this->Table->choices(index.column());
    auto* self = const_cast<ListDelegate*>(this);
    if (choices.empty()) {
      auto* line = new QLineEdit(parent);
      connect(line, &QLineEdit::textEdited, self, [=] { Q_EMIT self->commitData(line); });
      return line;
    }
    auto* list = new QComboBox(parent);
    list->setEditable(true);
    list->setInsertPolicy(QComboBox::NoInsert);
    list->setMaxVisibleItems(2 * MaxVisibleRows);
    list->addItems(choices);
    list->view()->setMinimumWidth(list->view()->sizeHintForColumn(0) + list->fontMetrics().height());
    connect(list->lineEdit(), &QLineEdit::textEdited, self, [=] { Q_EMIT self->commitData(list); });
    connect(list, qOverload<int>(&QComboBox::activated), self, [=] {
      Q_EMIT self->commitData(list);
      Q_EMIT self->closeEditor(list, EditNextItem);
    });
    if (choices.size() > 1) QTimer::singleShot(0, list, [=] { list->showPopup(); });
    return list;
  }

  /// Each keystroke is committed at once, so that Apply sees it. Qt then calls this function with the same text, which
  /// must not move the cursor.
  void setEditorData(QWidget* editor, const QModelIndex& index) const override {
    auto* list = qobject_cast<QComboBox*>(editor);
    QLineEdit* line = list != nullptr ? list->lineEdit() : qobject_cast<QLineEdit*>(editor);
    const QString text = index.data().toString();
    if (line->text() == text) return;
    if (list != nullptr) list->setCurrentIndex(list->findText(text));
    line->setText(text);
    line->selectAll();
  }

  QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
    return QStyledItemDelegate::sizeHint(option, index)
        .expandedTo({MinColumnCharacters * option.fontMetrics.averageCharWidth(), 0});
  }

 private:
  pqSGBEMTableWidget* Table;
};

/// Returns the z coordinate of the model's plane, from a filter's input or a reader's output.
double PlaneZOf(vtkSMProxy* proxy) {
  const bool isFilter = proxy->GetProperty("Input") != nullptr;
  auto* source = vtkSMSourceProxy::SafeDownCast(isFilter ? vtkSMPropertyHelper(proxy, "Input").GetAsProxy() : proxy);
  const double* bounds =
      source->GetDataInformation(isFilter ? vtkSMPropertyHelper(proxy, "Input").GetOutputPort() : 0)->GetBounds();
  return bounds[4] <= bounds[5] ? bounds[4] : 0;
}

}  // namespace

pqSGBEMTableWidget::pqSGBEMTableWidget(vtkSMProxy* proxy, vtkSMProperty* property, QWidget* parent)
    : pqSGBEMWideWidget(proxy, parent),
      Table(new QTableWidget(this)),
      Hint(new QLabel(this)),
      Preview(pqSGBEMPreview::of(proxy)) {
  vtkPVXMLElement* labels = property->GetHints()->FindNestedElementByName("ShowComponentLabels");
  QStringList titles;
  for (unsigned int i = 0; i < labels->GetNumberOfNestedElements(); ++i) {
    const auto attribute = [&](const char* name) {
      return QString(labels->GetNestedElement(i)->GetAttributeOrEmpty(name));
    };
    this->Columns << ColumnSpec{attribute("holds"), attribute("first"),
                                attribute("choices").split(' ', Qt::SkipEmptyParts)};
    titles << attribute("label");
  }
  this->Table->setColumnCount(titles.size());
  this->Table->setHorizontalHeaderLabels(titles);
  this->Table->setWordWrap(false);
  this->Table->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
  this->Table->viewport()->installEventFilter(this);
  this->Table->verticalHeader()->setDefaultSectionSize(this->fontMetrics().height() * 3 / 2);
  this->Table->setEditTriggers(QAbstractItemView::DoubleClicked | QAbstractItemView::EditKeyPressed |
                               QAbstractItemView::AnyKeyPressed);
  this->Table->setItemDelegate(new ListDelegate(this));
  connect(this->Table, &QTableWidget::clicked, this->Table, qOverload<const QModelIndex&>(&QTableWidget::edit));
  connect(this->Table, &QTableWidget::cellChanged, this, &pqSGBEMTableWidget::edited);

  auto* head = new QHBoxLayout();
  head->addWidget(new QLabel(property->GetXMLLabel(), this));
  const auto addButton = [&](const QString& text, const QString& tip) {
    auto* button = new QPushButton(text, this);
    button->setToolTip(tip);
    button->setFixedWidth(this->fontMetrics().horizontalAdvance(text) + this->fontMetrics().height() * 5 / 4);
    head->addWidget(button);
    return button;
  };
  const QString holds = this->Columns[0].Holds;
  if (holds == "point" || (this->Preview != nullptr && !holds.isEmpty())) {
    this->Pick =
        addButton("Pick", "Each click in the view fills a new row. If a tag is selected, one click replaces it.");
    this->Pick->setCheckable(true);
    connect(this->Pick, &QPushButton::toggled, this, &pqSGBEMTableWidget::setPicking);
    connect(&this->Picker, &pqSGBEMPicker::stopped, this->Pick, [this] { this->Pick->setChecked(false); });
    connect(this->Table, &QTableWidget::clicked, &this->Picker, &pqSGBEMPicker::stop);
    connect(&this->Picker, &pqSGBEMPicker::picked, this, &pqSGBEMTableWidget::picked);
  }
  connect(addButton("+", "Adds a row."), &QPushButton::clicked, this, [this] {
    const int row = this->addRow();
    this->changed();
    this->Table->setCurrentCell(row, 0);
    this->Table->editItem(this->Table->item(row, 0));
  });
  connect(addButton(QChar(0x2212), "Removes the selected rows, or the last."), &QPushButton::clicked, this,
          &pqSGBEMTableWidget::removeRows);
  head->addStretch();  // keeps the buttons on the left, since the panel may be wider than its visible part
  this->Hint->setWordWrap(true);
  this->Hint->hide();
  this->Column->addLayout(head);
  this->Column->addWidget(this->Table);
  this->Column->addWidget(this->Hint);
  this->addPropertyLink(this, "cells", SIGNAL(cellsChanged()), property);
  this->fitCells();
}

QString pqSGBEMTableWidget::text(int row, int column) const { return this->Table->item(row, column)->text(); }

/// Also stores the text under Qt::UserRole, where `edited` finds the name by which other tables refer to an edge.
void pqSGBEMTableWidget::setText(int row, int column, const QString& text) {
  const QSignalBlocker quiet(this->Table);
  if (this->Table->item(row, column) == nullptr) this->Table->setItem(row, column, new QTableWidgetItem());
  this->Table->item(row, column)->setText(text);
  if (!text.isEmpty()) this->Table->item(row, column)->setData(Qt::UserRole, text);
}

QList<QVariant> pqSGBEMTableWidget::cells() const {
  QList<QVariant> all;
  for (int row = 0; row < this->Table->rowCount(); ++row) {
    for (int column = 0; column < this->Columns.size(); ++column) {
      QString cell = this->text(row, column);
      all << (this->Columns[0].Holds == "point" ? QVariant(cell.replace(',', '.').toDouble()) : QVariant(cell));
    }
  }
  return all;
}

void pqSGBEMTableWidget::setCells(const QList<QVariant>& cells) {
  if (cells == this->cells()) return;
  const int width = this->Columns.size();
  this->Table->setRowCount((cells.size() + width - 1) / width);
  for (int i = 0; i < this->Table->rowCount() * width; ++i)
    this->setText(i / width, i % width, cells.value(i).toString().trimmed());
  this->fitCells();
}

QStringList pqSGBEMTableWidget::choices(int column) {
  const QString& holds = this->Columns[column].Holds;
  if (holds == "input tag") {
    this->proxy()->UpdatePropertyInformation();
    return QString(vtkSMPropertyHelper(this->proxy(), "InputTags").GetAsString()).split(", ", Qt::SkipEmptyParts);
  }
  if (this->Preview != nullptr && holds == "tag") return this->Preview->tags();
  if (this->Preview != nullptr && holds == "body")
    return this->Columns[column].Choices + this->Preview->bodies() + this->Preview->tags();
  return this->Columns[column].Choices;
}

int pqSGBEMTableWidget::addRow() {
  const int row = this->Table->rowCount();
  this->Table->insertRow(row);
  for (int column = 0; column < this->Columns.size(); ++column) this->setText(row, column, this->Columns[column].First);
  return row;
}

void pqSGBEMTableWidget::removeRows() {
  const QItemSelectionModel* selection = this->Table->selectionModel();
  QList<int> rows;
  for (int row = this->Table->rowCount() - 1; row >= 0; --row) {
    if (selection->hasSelection() ? selection->rowIntersectsSelection(row, {}) : rows.empty()) rows << row;
  }
  for (const int row : rows) this->Table->removeRow(row);
  this->changed();
}

/// Sizes the columns to their contents, scrolling sideways if necessary. The last column takes any spare width.
void pqSGBEMTableWidget::fitCells() {
  this->Table->resizeColumnsToContents();
  const int last = this->Columns.size() - 1;
  const int left = this->Table->viewport()->width() - this->Table->horizontalHeader()->length();
  this->Table->setColumnWidth(last, this->Table->columnWidth(last) + std::max(0, left));
  const QScrollBar* bar = this->Table->horizontalScrollBar();
  const int rows = std::min(this->Table->rowCount(), MaxVisibleRows);
  this->Table->setVisible(rows > 0);
  this->Table->setFixedHeight(this->Table->horizontalHeader()->sizeHint().height() +
                              rows * this->Table->verticalHeader()->defaultSectionSize() +
                              2 * this->Table->frameWidth() + (left < 0 ? bar->sizeHint().height() : 0));
}

void pqSGBEMTableWidget::changed() {
  this->fitCells();
  Q_EMIT this->cellsChanged();
}

QList<pqSGBEMTableWidget*> pqSGBEMTableWidget::siblings() const {
  return this->parentWidget()->findChildren<pqSGBEMTableWidget*>();
}

/// When an edge is renamed, updates the other tables' references to it, unless another edge still has the old name.
void pqSGBEMTableWidget::edited(int row, int column) {
  const QString before = this->Table->item(row, column)->data(Qt::UserRole).toString();
  const QString now = this->text(row, column);
  const auto hasName = [&](const QString& name) {
    return std::ranges::any_of(this->Table->findItems(name, Qt::MatchExactly),
                               [&](const auto* item) { return item->column() == 0 && item->row() != row; });
  };
  // A partly typed name may equal another edge's name. Skip it, or the next keystroke would rename that edge's rows.
  if (this->Columns[column].Holds == "name" && !now.isEmpty() && !hasName(now)) {
    for (pqSGBEMTableWidget* other : hasName(before) ? QList<pqSGBEMTableWidget*>() : this->siblings()) {
      for (const QTableWidgetItem* item : other->Table->findItems(before, Qt::MatchExactly)) {
        const QString& holds = other->Columns[item->column()].Holds;
        if (before.isEmpty() || (holds != "tag" && holds != "body")) continue;
        other->setText(item->row(), item->column(), now);
        other->changed();
      }
    }
    this->setText(row, column, now);
  }
  this->changed();
}

bool pqSGBEMTableWidget::eventFilter(QObject* object, QEvent* event) {
  if (event->type() == QEvent::Resize && object == this->Table->viewport())
    QTimer::singleShot(0, this, &pqSGBEMTableWidget::fitCells);
  return this->pqSGBEMWideWidget::eventFilter(object, event);
}

void pqSGBEMTableWidget::apply() {
  this->Picker.stop();
  this->pqSGBEMWideWidget::apply();
}

void pqSGBEMTableWidget::hideEvent(QHideEvent* event) {
  this->Picker.stop();
  this->pqSGBEMWideWidget::hideEvent(event);
}

void pqSGBEMTableWidget::setPicking(bool picking) {
  for (pqSGBEMTableWidget* other : this->siblings()) {
    if (picking && other != this && other->Pick != nullptr) other->Pick->setChecked(false);
  }
  const bool started = picking && this->Picker.start(PlaneZOf(this->proxy()));
  if (!started) this->Picker.stop();
  const QString& holds = this->Columns[0].Holds;
  const QString what = holds == "point" ? "in a hole" : (holds == "body" ? "a body" : "an edge");
  this->Hint->setText(started ? "<i>Click " + what + " in the view. Escape ends this.</i>"
                              : "<i>Go to a layout that shows the model first.</i>");
  this->Hint->setVisible(picking);
  if (this->Preview != nullptr) this->Preview->setPicking(started);
}

QString pqSGBEMTableWidget::nameEdge(const pqSGBEMPreview::Edge& edge) {
  const QStringList taken = this->Preview->tags();
  QString name = "edge1";
  for (int number = 2; taken.contains(name, Qt::CaseInsensitive); ++number) name = "edge" + QString::number(number);
  for (pqSGBEMTableWidget* names : this->siblings()) {
    if (names->Columns[0].Holds != "name") continue;
    const int row = names->addRow();
    for (const auto& [column, cell] : {std::pair{0, name}, {1, edge.X}, {2, edge.Y}}) names->setText(row, column, cell);
    names->changed();
  }
  return name;
}

/// Puts a picked tag into the selected cell if that is a tag cell, or else the first blank tag cell, or a new row.
void pqSGBEMTableWidget::fillTag(const QString& tag) {
  const auto takesTag = [&](int column) { return this->Columns[column].Holds == this->Columns[0].Holds; };
  const QList<QTableWidgetItem*> selected = this->Table->selectedItems();
  QTableWidgetItem* cell = selected.size() == 1 && takesTag(selected[0]->column()) ? selected[0] : nullptr;
  for (int i = 0; cell == nullptr && i < this->Table->rowCount() * this->Columns.size(); ++i) {
    QTableWidgetItem* item = this->Table->item(i / this->Columns.size(), i % this->Columns.size());
    if (takesTag(item->column()) && item->text().isEmpty()) cell = item;
  }
  const bool replaces = cell != nullptr && !cell->text().isEmpty();
  if (cell == nullptr) cell = this->Table->item(this->addRow(), 0);
  const int row = cell->row();
  this->setText(row, cell->column(), tag);
  this->Table->setCurrentCell(-1, -1);
  this->Table->clearSelection();
  this->changed();
  this->scrollTo(this->Table->viewport(), [this, row] {
    const QModelIndex first = this->Table->model()->index(row, 0);
    this->Table->scrollTo(first);
    return this->Table->visualRect(first);
  });
  if (replaces) return this->Picker.stop();
  const bool halfDone = this->Columns.size() > 1 && takesTag(1) && this->text(row, 1).isEmpty();
  this->Hint->setText(halfDone ? "<i>Click the edge that it touches.</i>"
                               : "<i>Click the next one, or press Escape.</i>");
}

void pqSGBEMTableWidget::picked(QPointF position) {
  const QString holds = this->Columns[0].Holds;
  if (holds == "point") {
    const int row = this->addRow();
    for (const int axis : {0, 1})
      this->setText(row, axis, QString::number(axis == 0 ? position.x() : position.y(), 'g', 8));
    this->changed();
    return this->Picker.stop();
  }
  const std::optional<pqSGBEMPreview::Edge> edge = this->Preview->edgeAt(position);
  if (!edge) {
    this->Picker.stop();
    this->Hint->setText(
        "<i>Only a sound plane outline can be picked. For a solid, type a tag or use Face Names. Apply shows any "
        "fault.</i>");
    this->Hint->show();
  } else if (holds == "name") {
    this->nameEdge(*edge);
    this->Picker.stop();
    this->Table->setCurrentCell(this->Table->rowCount() - 1, 0);
    this->Table->editItem(this->Table->currentItem());
  } else {
    this->fillTag(holds == "body" ? edge->Body : (edge->Tag.isEmpty() ? this->nameEdge(*edge) : edge->Tag));
  }
}
