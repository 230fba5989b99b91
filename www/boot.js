// What must work without WebAssembly: a plain message if the page cannot start, and offline use.
(function () {
  "use strict";

  /** @param {string} id */
  function element(id) {
    return /** @type {HTMLElement} */ (document.getElementById(id));
  }

  /** @returns {string} what this browser lacks, or nothing */
  function lacking() {
    // The smallest module with a function that takes a SIMD vector.
    var simd = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 1, 123, 0];
    if (typeof WebAssembly !== "object") return "WebAssembly";
    if (!WebAssembly.validate(new Uint8Array(simd))) return "WebAssembly SIMD";
    if (typeof Worker !== "function") return "Web Workers";
    if (typeof HTMLDialogElement !== "function" || typeof ResizeObserver !== "function") return "recent HTML";
    return "";
  }

  function reportFailedLoad() {
    // Once the page has started, it reports its own faults.
    if (document.body.hasAttribute("data-started")) return;
    if (parent === window) {
      element("boot").textContent = "Lull could not be loaded. Check the connection, and reload the page.";
      return;
    }
    var link = Object.assign(document.createElement("a"), { href: location.href, target: "_blank", textContent: location.href });
    element("boot").textContent = "Lull cannot run inside this frame. Open it in a tab of its own: ";
    element("boot").append(link);
  }

  /** @param {ServiceWorker} release */
  function switchTo(release) {
    navigator.serviceWorker.addEventListener("controllerchange", function () {
      location.reload();
    });
    release.postMessage("take over");
  }

  /** @param {ServiceWorkerRegistration} registration */
  function watchForReleases(registration) {
    // Software that blocks service workers may answer with nothing.
    if (!registration) return;
    // A browser that is short of space may have emptied the cache.
    if (registration.active) registration.active.postMessage("refill");
    // Switching to a new release reloads the page, which loses nothing at the start of a visit. During a visit, the
    // user chooses the moment.
    if (registration.waiting && navigator.serviceWorker.controller) switchTo(registration.waiting);
    function offerWhenInstalled() {
      var release = registration.installing;
      if (!release || !registration.active) return;
      release.addEventListener("statechange", function () {
        if (this.state === "installed") element("update").hidden = false;
      });
    }
    offerWhenInstalled();
    registration.addEventListener("updatefound", offerWhenInstalled);
    element("update").addEventListener("click", function () {
      if (registration.waiting && navigator.serviceWorker.controller) switchTo(registration.waiting);
      else location.reload();
    });
  }

  /** @returns {Promise<unknown>} when the first route is drawn, or should have been */
  function firstPicture() {
    return new Promise(function (resolve) {
      var observer = new MutationObserver(check);
      function check() {
        if (!element("map").hasAttribute("data-cost")) return;
        observer.disconnect();
        resolve(undefined);
      }
      observer.observe(document.body, { subtree: true, attributeFilter: ["data-cost"] });
      check();
      setTimeout(resolve, 8000);
    });
  }

  var missing = lacking();
  if (missing) {
    document.body.setAttribute("data-unsupported", "");
    element("boot").textContent =
      "Lull needs " + missing + ", which this browser lacks or has turned off. " +
      "A current Chrome, Edge, Firefox or Safari will run it.";
    return;
  }
  // A page that is opened from a disk or in a sandbox may not load modules or workers from other files. lull.html
  // carries them all, so the visitor is sent there.
  if ((location.protocol === "file:" || origin === "null") && !document.body.hasAttribute("data-one-file")) {
    document.body.setAttribute("data-unsupported", "");
    location.replace("lull.html" + location.hash);
    return;
  }
  document.body.toggleAttribute("data-framed", parent !== window);
  addEventListener("error", reportFailedLoad, true);
  addEventListener("unhandledrejection", reportFailedLoad);
  addEventListener("load", function () {
    // Only a built release has this attribute, and only it is cached. Under `trunk serve`, a cache would hide each
    // edit.
    if (!document.body.hasAttribute("data-release") || !navigator.serviceWorker) return;
    // The service worker fetches the rest of the release, which must not hold up the first screen.
    firstPicture()
      .then(function () {
        return navigator.serviceWorker.register("service-worker.js");
      })
      .then(watchForReleases, function () {
        // Some private windows refuse service workers. The page then needs the network, and otherwise works as usual.
      });
  });
})();
