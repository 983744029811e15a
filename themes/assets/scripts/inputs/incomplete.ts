// A date or time input that is half filled in has the empty value, which would clear
// the field. It posts a mark instead, which the server refuses with a message.
document.addEventListener("formdata", (event) => {
  for (const input of (event.target as Element).querySelectorAll<HTMLInputElement>("input[data-incomplete]:enabled")) {
    if (input.validity.badInput) (event as FormDataEvent).formData.set(input.name, input.dataset.incomplete ?? "");
  }
});

export {};
