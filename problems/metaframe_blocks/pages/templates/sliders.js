for (const view of document.querySelectorAll(".view")) {
  const slider = view.querySelector("input"), slices = JSON.parse(view.dataset.slices);
  const show = () => {
    const [label, images] = slices[slider.value];
    view.querySelector("output").textContent = label;
    slider.setAttribute("aria-valuetext", label);
    view.querySelectorAll("image").forEach((image, n) => image.setAttribute("href", images[n]));
  };
  slider.addEventListener("input", show);
  slider.hidden = slices.length < 2;
  show();
}
