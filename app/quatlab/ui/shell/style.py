"""Dressing Qt's widgets in a theme."""

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from quatlab.render import Theme
from quatlab.render.theme import mix


def apply_theme(theme: Theme, text_scale: float) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    application.setPalette(_palette(theme))
    sheet = _style_sheet(theme)
    if text_scale != 1:
        sheet += f"QWidget {{ font-size: {application.font().pointSizeF() * text_scale:.1f}pt; }}"
    if application.styleSheet() != sheet:
        application.setStyleSheet(sheet)


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.control), QColor(theme.window))
    inks = role.WindowText, role.Text, role.ButtonText, role.ToolTipText
    for which, colour in (
        *((ink, theme.text) for ink in inks),
        (role.Base, theme.pane),
        (role.AlternateBase, theme.control),
        (role.ToolTipBase, theme.control),
        (role.PlaceholderText, theme.quiet),
        (role.Highlight, theme.accent),
        (role.Accent, theme.accent),
        (role.HighlightedText, theme.window),
        (role.Link, theme.accent),
    ):
        palette.setColor(which, QColor(colour))
    for ink in inks:
        palette.setColor(
            QPalette.ColorGroup.Disabled, ink, QColor(mix(theme.quiet, theme.window, 0.4))
        )
    return palette


def _style_sheet(theme: Theme) -> str:
    chosen = mix(theme.window, theme.accent, 0.25)
    return f"""
        QToolBar {{ border: none; background: {theme.window}; padding: 2px 6px; spacing: 3px; }}
        QToolBar::separator {{ background: {theme.line}; width: 1px; margin: 6px; }}
        QToolButton {{ border: 1px solid transparent; border-radius: 5px; padding: 4px 6px; }}
        QToolButton:hover {{ background: {theme.control}; }}
        QToolButton:checked, QToolButton:pressed {{ background: {chosen}; }}
        QToolButton:focus {{ border-color: {theme.accent}; }}
        QToolButton::menu-indicator {{ image: none; }}
        QFileDialog QToolButton {{ padding: 0; }}
        QToolBarExtension {{ padding: 0; background: {chosen}; }}
        QMenuBar {{ background: {theme.window}; }}
        QMenuBar::item:selected {{ background: {chosen}; }}
        QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
        QToolTip {{
            color: {theme.text}; background: {theme.control};
            border: 1px solid {theme.line}; padding: 4px;
        }}
        QSplitter::handle {{ background: {theme.window}; }}
        QSplitter::handle:hover {{ background: {theme.line}; }}
        QToolButton[role="workspace"] {{ font-weight: bold; padding: 4px 2px; }}
        QToolButton[role="small"] {{ color: {theme.quiet}; padding: 0; }}
        QTabBar::tab {{
            color: {theme.quiet}; padding: 6px 10px; border-bottom: 2px solid transparent;
        }}
        QTabBar::tab:selected {{ color: {theme.text}; border-color: {theme.accent}; }}
        QTabBar::tab:focus {{ background: {theme.control}; }}
        QLineEdit {{
            background: {theme.pane}; border: 1px solid {theme.line}; border-radius: 3px;
            padding: 2px 0;
        }}
        QLineEdit:focus {{ border-color: {theme.accent}; }}
        QSlider {{ min-height: 20px; }}
        QSlider::groove {{ background: {theme.line}; height: 4px; border-radius: 2px; }}
        QSlider::groove:focus {{ background: {theme.quiet}; }}
        QSlider::handle {{
            background: {theme.accent}; width: 16px; margin: -6px 0; border-radius: 8px;
        }}
        QCheckBox::indicator:unchecked {{
            background: {theme.pane}; border: 1px solid {theme.quiet}; border-radius: 2px;
        }}
        QFrame[role="card"] {{ background: {theme.pane}; border-radius: 6px; }}
        QPushButton[role="link"] {{
            border: none; color: {theme.warning}; font-weight: bold; text-align: left;
            padding: 2px 0;
        }}
        QPushButton[role="link"]:hover, QPushButton[role="link"]:focus {{ color: {theme.accent}; }}
        QLabel[role="reading"] {{ min-width: 2.8em; }}
        QLabel[role="title"] {{ font-weight: bold; }}
        QLabel[role="joint"] {{ font-weight: bold; color: {theme.accent}; }}
        QLabel[role="quiet"] {{ color: {theme.quiet}; }}
        QLabel[role="warning"] {{ color: {theme.warning}; }}
    """
