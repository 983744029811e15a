// Draws how far a post has been read, and tells its component when it has been.
Tungsten.own("reading-progress", (bar, article) => {
  let told = article?.get("finished") === true;
  const draw = (): void => {
    const rest = document.documentElement.scrollHeight - innerHeight;
    const progress = rest > 0 ? Math.min(scrollY / rest, 1) : 1;
    bar.style.scale = `${rest > 0 ? progress : 0} 1`;
    if (progress < 0.95 || told) return;
    told = true;
    article?.call("Finish").catch(() => (told = false));
  };
  // The page has been scrolled to its top by the next frame.
  requestAnimationFrame(draw);
  addEventListener("scroll", draw, { passive: true });
  return () => removeEventListener("scroll", draw);
});
